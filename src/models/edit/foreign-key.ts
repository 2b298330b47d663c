import { printFlat } from "../../edn/print";
import { storedType } from "../../schema/column-type";
import { type Name, splitName, toKeyword, toName } from "../../schema/names";
import type { Field } from "../../schema/schema";
import { fieldOf, primaryKeyOf } from "../../schema/table-parts";
import { printColumnType } from "../definition";
import type { Address, EdnText, OptionTexts } from "../model-edit";
import type { ModelsFile } from "../models-file";
import { addMember, type EditOf } from "./add";
import { tableNameOf } from "../lookup";
import { findDeclaration, freeName, modelAddress, requireDeclaration } from "./addresses";
import type { Draft } from "./draft";
import { refuse } from "./edit-result";
import { setOption } from "./forms";

/** What a foreign key to a model points at, spelled as the file spells it. */
export interface ReferredKey {
  readonly model: string;
  readonly fields: readonly { readonly keyword: string; readonly type: EdnText }[];
}

export function referredKey(file: ModelsFile, target: Name, targetField?: Name): ReferredKey {
  const name = tableNameOf(file, target);
  const table = file.schema.tables.get(name);
  if (!table) {
    requireDeclaration(file, modelAddress(name));
    refuse(`A foreign key needs a table to refer to, and ${toKeyword(name)} is none.`);
  }
  const names = targetField === undefined ? primaryKeyOf(table) : [targetField];
  if (names.length === 0) {
    refuse(`The model ${toKeyword(name)} has no primary key to refer to. Give it one first.`);
  }
  const spelled = (address: Address): string =>
    findDeclaration(file, address)?.nameNode.name ?? toKeyword(address.name);
  const fields = names.map((key) => {
    const field: Field =
      fieldOf(file.schema, table, key) ??
      refuse(`There is no field ${toKeyword(name)}.${toKeyword(key)}.`);
    const type = printFlat(printColumnType(storedType(field.type)));
    return { keyword: spelled({ kind: "field", model: name, name: key }), type };
  });
  return { model: spelled(modelAddress(name)), fields };
}

export function onlyFieldOf({ model, fields }: ReferredKey): ReferredKey["fields"][number] {
  const [field, another] = fields;
  if (field && !another) return field;
  refuse(`The key of ${model} has several fields. Refer to it with a :foreign-key constraint.`);
}

/** A new field that refers to a key. It gets the index that joins and deletes need. */
export function referringOptions(key: ReferredKey): OptionTexts {
  return { "foreign-key": `:${key.model}/${key.fields[0]?.keyword}`, index: "true" };
}

/** `author-id` for the key `id` of `author`, and also where the key is `author-id` already. */
export function referringName(role: string, key: string): string {
  return toName(key).startsWith(`${toName(role)}_`) ? key : `${role}-${key}`;
}

export function addForeignKey(start: Draft, edit: EditOf<"add-foreign-key">): Draft {
  const { model } = edit;
  requireDeclaration(start.file, modelAddress(model));
  const key = referredKey(start.file, edit.target, edit.targetField);
  const isComposite = key.fields.length > 1;

  if (edit.field !== undefined) {
    const { keyword } = onlyFieldOf(key);
    if (edit.field === toName(keyword) && model === toName(key.model)) {
      refuse("A field cannot refer to itself. Choose another field.");
    }
    const value = `:${key.model}/${keyword}`;
    return setOption(start, { kind: "field", model, name: edit.field }, ["foreign-key"], value);
  }

  const role = model === edit.target ? "parent" : splitName(key.model).local;
  let draft = start;
  const names: string[] = [];
  for (const { keyword, type } of key.fields) {
    const name = freeName(draft.file, "field", model, referringName(role, keyword));
    const options = isComposite ? {} : referringOptions(key);
    draft = addMember(draft, { kind: "add-member", model, member: "field", name, type, options });
    names.push(name);
  }
  if (!isComposite) return draft;

  const vector = (keywords: readonly string[]): string => `[:${keywords.join(" :")}]`;
  return addMember(draft, {
    kind: "add-member",
    model,
    member: "constraint",
    name: freeName(
      draft.file,
      "constraint",
      model,
      `${toKeyword(splitName(model).local)}-${role}-fkey`,
    ),
    type: ":foreign-key",
    options: {
      fields: vector(names),
      references: `[:${key.model} ${vector(key.fields.map(({ keyword }) => keyword))}]`,
    },
  });
}
