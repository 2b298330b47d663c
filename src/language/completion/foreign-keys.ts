import { CompletionItemKind } from "vscode-languageserver";
import type { Node } from "../../edn/node";
import { canCompare } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import { type Name, splitName, toKeyword, toName } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { typeSql } from "../../schema/sql-text";
import { primaryKeyOf } from "../../schema/table-parts";
import type { Candidate } from "./candidate";
import { ownType } from "./own-type";
import { ownKeyword, type Scope, writtenFields, writtenModels } from "./scope";

type Models = Pick<Scope, "document" | "schema">;

/** A field that a foreign key can point at. */
export interface Target {
  readonly table: Table;
  readonly field: Field;
  readonly isPrimary: boolean;
  /** `:author/id`, spelled as the two are declared. */
  readonly text: string;
}

export function targetsIn({ schema, document }: Models): Target[] {
  const models = writtenModels(document);
  return [...schema.tables.values()].flatMap((table) => {
    const model = models.get(table.name);
    return keysOf(table).map((field) => ({
      table,
      field,
      isPrimary: primaryKeyOf(table).includes(field.name),
      text: `:${model?.keyword ?? toKeyword(table.name)}/${spellingOf(model?.form, field.name)}`,
    }));
  });
}

function spellingOf(model: Node | undefined, field: Name): string {
  if (!field.includes("_")) return field;
  return writtenFields(model).find(({ name }) => name === field)?.keyword ?? toKeyword(field);
}

function keysOf(table: Table): Field[] {
  const keys: (readonly Name[])[] = [primaryKeyOf(table)];
  for (const constraint of table.constraints) {
    if (constraint.kind === "unique") keys.push(constraint.fields);
  }
  for (const { unique, where, elements } of table.indexes) {
    if (!unique || where) continue;
    keys.push(
      elements.map(({ expression }) => (expression.kind === "column" ? expression.name : "")),
    );
  }
  return table.fields.filter(
    ({ name, unique }) => unique || keys.some((key) => key.length === 1 && key[0] === name),
  );
}

export function foreignKeyCandidates(scope: Scope): Candidate[] {
  const name = toName(ownKeyword(scope.site) ?? "");
  const model = toName(scope.site.model?.key.name ?? "");
  return likeliestTargets(scope, model, name, ownType(scope)).map((target) => ({
    label: target.text,
    kind: CompletionItemKind.Reference,
    detail: `${typeSql(target.field.type, scope.schema)}, ${target.isPrimary ? "primary key" : "unique"}`,
  }));
}

/** By how well the field's name says the target. Among equals, those whose type fits come first. */
export function likeliestTargets(
  scope: Models,
  model: Name,
  field: Name,
  type: ColumnType | undefined,
): (Target & { readonly likeness: number; readonly fits: boolean })[] {
  return targetsIn(scope)
    .filter((target) => target.table.name !== model || target.field.name !== field)
    .map((target) => {
      const fits = !type || canCompare(type, target.field.type, scope.schema);
      const likeness = likenessOf(model, field, target);
      const score = likeness * 4 + (fits ? 2 : 0) + (target.isPrimary ? 1 : 0);
      return { ...target, likeness, fits, score };
    })
    .sort((left, right) => right.score - left.score);
}

/** From 0, nothing alike, to 4, as `author_id` is to `author/id`. */
function likenessOf(model: Name, name: Name, { table, field }: Target): number {
  const noun = singular(splitName(table.name).local);
  const suffix = `_${field.name}`;
  const stem = singular(name.endsWith(suffix) ? name.slice(0, -suffix.length) : name);
  if (stem === noun) return name.endsWith(suffix) ? 4 : 3;
  if (name === field.name && name !== "id") return 3;
  if (stem.endsWith(`_${noun}`) || noun.endsWith(`_${stem}`)) return 2;
  if (table.name === model && /^(parent|previous|next|manager)/.test(stem)) return 2;
  return name.includes(noun) ? 1 : 0;
}

/** Good enough to match `category_id` with `categories`; both sides pass through it. */
export function singular(noun: string): string {
  return noun.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, "");
}
