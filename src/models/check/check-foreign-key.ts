import { canCompare } from "../../schema/casts";
import { storedType } from "../../schema/column-type";
import { memoize } from "../../schema/memoize";
import type { Name } from "../../schema/names";
import type { Field, ForeignKeyConstraint, Schema, Table } from "../../schema/schema";
import { ancestorsOf, fieldsOf, keyFieldsOf, uniqueIndexKeysOf } from "../../schema/table-parts";
import type { DeclarationPath } from "../finding";
import { checkFieldNames } from "./check-expression";
import { type Checker, report, typeText } from "./checker";
import { keyword, unknownName } from "./unknown-name";

export function checkForeignKey(
  checker: Checker,
  at: DeclarationPath,
  table: Table,
  fields: readonly Field[],
  references: ForeignKeyConstraint["references"],
): void {
  const { schema } = checker;
  const target = schema.tables.get(references.table);
  if (!target)
    return void checker.findings.push(unknownName(at, "model", references.table, schema));
  const scope = { model: target.name, fields: fieldsOf(schema, target) };
  const key = checkFieldNames(checker, at, references.fields, scope);
  if (key.length < references.fields.length) return;

  if (!hasUniqueKey(schema, target, references.fields) && !hasUnreadMember(checker, target)) {
    const names = key.map(({ name }) => keyword(name)).join(" ");
    const wayOut = key.length === 1 ? "Give it :unique true" : "Add a :unique constraint on them";
    const aside = target.constraints.some(({ deferrable }) => deferrable)
      ? " A deferrable key does not count."
      : "";
    const message = `In ${keyword(target.name)}, ${key.length === 1 ? names : `[${names}]`} is neither the primary key nor unique.${aside} ${wayOut}, or refer to a key.`;
    report(checker, at, "foreign-key-not-unique", message);
  }
  if (target.unlogged && !table.unlogged) {
    report(
      checker,
      at,
      "contradiction",
      `${keyword(target.name)} is unlogged, so only an unlogged table can refer to it.`,
    );
  }
  if (fields.length !== key.length) return;
  fields.forEach((field, index) => {
    const { name, type } = key[index] as Field;
    if (canCompare(field.type, type, schema)) return;
    const isOwn = at.owner.kind === "field";
    const wanted = typeText(storedType(type));
    checker.findings.push({
      at: isOwn ? { owner: at.owner, second: true } : at,
      code: "foreign-key-type",
      message: `${keyword(field.name)} has the type ${typeText(field.type)}, which cannot be compared with ${keyword(target.name)}/${keyword(name).slice(1)}. Give it the type ${wanted}.`,
      changeTo: isOwn && field.type.array === undefined ? wanted : undefined,
    });
  });
}

function hasUnreadMember({ unread }: Checker, { name }: Table): boolean {
  return [...unread].some(
    (key) => key.startsWith(`constraint ${name} `) || key.startsWith(`index ${name} `),
  );
}

/** A partition has the keys of its parents too. */
function hasUniqueKey(schema: Schema, table: Table, names: readonly Name[]): boolean {
  const matches = (key: readonly Name[]): boolean =>
    key.length === names.length && names.every((name) => key.includes(name));
  const holders = [table, ...(table.partitionOf ? ancestorsOf(schema, table) : [])];
  return holders.some((holder) => referableKeysOf(holder).some(matches));
}

const referableKeysOf = memoize((table: Table): (readonly Name[])[] => [
  keyFieldsOf(table),
  ...table.fields.filter(({ unique }) => unique).map(({ name }) => [name]),
  ...table.constraints.flatMap((own) =>
    (own.kind === "primary-key" || own.kind === "unique") && !own.deferrable ? [own.fields] : [],
  ),
  ...uniqueIndexKeysOf(table),
]);
