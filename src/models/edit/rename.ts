import { replacement } from "../../edn/edit";
import type { TextEdit } from "../../edn/node";
import { isRenamableKind, type Rename } from "../../schema/hints";
import { toKeyword, toName } from "../../schema/names";
import type { Schema, Table } from "../../schema/schema";
import { formerNames } from "../../schema/sql-names/former-names";
import { tableNameOf } from "../lookup";
import type { Address } from "../model-edit";
import type { ModelsFile } from "../models-file";
import { modelAddress, refuseIfTaken, requireDeclaration, sameAddress } from "./addresses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { removeOption, setOption } from "./forms";
import { checkedName } from "./inputs";
import { migratedKeyword, RENAMED_FROM } from "./rename-hint";
import { editsInFile, renameInSql } from "./sql/rename-in-sql";

export function rename(start: Draft, address: Address, typed: string, migrated?: Schema): Draft {
  const { file } = start;
  const declaration = requireDeclaration(file, address);
  const target = declaration.address;
  const keyword = checkedName(typed, target.kind);
  const renamed: Address = { ...target, name: toName(keyword) };
  const names = [
    replacement(declaration.nameNode, `:${keyword}`),
    ...usesRenamed(file, target, keyword),
  ];
  // Another spelling of the same name is no change to the schema.
  if (renamed.name === target.name) return amend(start, names);
  refuseIfTaken(file, renamed);

  const named = amend(start, names);
  const isLost = usesRenamed(named.file, renamed, keyword).length < names.length - 1;
  if (isLost && file.problems.length === 0) {
    refuse(`In an expression, :${keyword} means something else. Choose another name.`);
  }
  const derived = derivedRenames(file.schema, named.file.schema);
  const following = derived.flatMap(([from, to]) => usesRenamed(file, from, toKeyword(to.name)));
  const all = new Map([...following, ...names].map((edit) => [edit.start, edit]));
  const followed = following.length > 0 ? amend(start, [...all.values()]) : named;
  const renames = [[target, renamed] as const, ...derived].flatMap(([from, to]) =>
    asRename(followed.file, from, to),
  );
  const former = formerNames(file.schema, followed.file.schema, renames);
  const texts = renameInSql(followed.file, former, () => true);
  const draft = amend(followed, editsInFile(followed.file, former, texts));

  const origin = migratedKeyword(file, declaration, migrated);
  return origin === undefined || toName(origin) === renamed.name
    ? removeOption(draft, renamed, RENAMED_FROM)
    : setOption(draft, renamed, RENAMED_FROM, `:${origin}`);
}

/** Empty for a kind of object that SQL in the models cannot name. */
function asRename(after: ModelsFile, { name: from }: Address, address: Address): Rename[] {
  const { kind, name: to } = address;
  if (address.kind === "field")
    return [{ kind: "field", table: tableNameOf(after, address.model), from, to }];
  if (kind === "model") return [{ kind: after.schema.views.has(to) ? "view" : "table", from, to }];
  return isRenamableKind(kind) ? [{ kind, from, to }] : [];
}

function usesRenamed(file: ModelsFile, target: Address, keyword: string): TextEdit[] {
  const uses = file.references.filter((use) => sameAddress(use.target, target));
  return uses.map((use) => replacement(use, keyword));
}

/** The derived tables and fields whose names changed with a rename, matched by position. */
function derivedRenames(before: Schema, after: Schema): [Address, Address][] {
  const derived = ({ tables }: Schema): Table[] =>
    [...tables.values()].filter(({ derivedFrom }) => derivedFrom);
  const pairs = zip(derived(before), derived(after)).flatMap(
    ([old, table]): [Address, Address][] => [
      [modelAddress(old.name), modelAddress(table.name)],
      ...zip(old.fields, table.fields).map(([from, to]): [Address, Address] => [
        { kind: "field", model: old.name, name: from.name },
        { kind: "field", model: table.name, name: to.name },
      ]),
    ],
  );
  return pairs.filter(([from, to]) => from.name !== to.name);
}

function zip<Item>(left: readonly Item[], right: readonly Item[]): [Item, Item][] {
  return left.length === right.length
    ? left.map((item, index) => [item, right[index] as Item])
    : [];
}
