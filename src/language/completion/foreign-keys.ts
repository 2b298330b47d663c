import { CompletionItemKind } from "vscode-languageserver";
import type { Document } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { printColumnType } from "../../models/definition";
import { canCompare } from "../../schema/casts";
import { type ColumnType, storedType } from "../../schema/column-type";
import { type Name, splitName, toKeyword, toName } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Field, Schema, Table } from "../../schema/schema";
import { primaryKeyOf, uniqueSetsOf } from "../../schema/table-parts";
import type { Candidate } from "./candidate";
import { ownType } from "./own-type";
import { ownKeyword, type CompletionRequest, writtenFields, writtenModels } from "./request";

/** A field that a foreign key can point at. */
export interface FkTarget {
  readonly table: Table;
  readonly field: Field;
  readonly isPrimary: boolean;
  /** What one row of the table is called. */
  readonly noun: string;
  /** Its type, as a field that refers to it would write it. */
  readonly type: string;
}

export interface RankedTarget {
  readonly target: FkTarget;
  readonly likeness: number;
  readonly fits: boolean;
}

const targetsOf = memoize((table: Table): FkTarget[] =>
  keysOf(table).map((field) => ({
    table,
    field,
    isPrimary: primaryKeyOf(table).includes(field.name),
    noun: singular(splitName(table.name).local),
    type: printFlat(printColumnType(storedType(field.type))),
  })),
);

export function targetsIn(schema: Schema): FkTarget[] {
  return [...schema.tables.values()].flatMap(targetsOf);
}

/** `:author/id`, spelled as the two are declared. */
export function targetText(document: Document, { table, field: { name } }: FkTarget): string {
  const model = writtenModels(document).get(table.name);
  // Only a name of several words can be spelled in two ways.
  const written = name.includes("_") ? writtenFields(model?.form) : [];
  const field = written.find((one) => one.name === name)?.keyword ?? toKeyword(name);
  return `:${model?.keyword ?? toKeyword(table.name)}/${field}`;
}

function keysOf(table: Table): Field[] {
  const keys = [primaryKeyOf(table), ...uniqueSetsOf(table)];
  return table.fields.filter(({ name }) => keys.some((key) => key.length === 1 && key[0] === name));
}

export function foreignKeyCandidates(request: CompletionRequest): Candidate[] {
  const { site, schema, document } = request;
  const field = toName(ownKeyword(site) ?? "");
  const model = toName(site.model?.key.name ?? "");
  return likeliestTargets(schema, model, field, ownType(request)).map(({ target }) => ({
    label: targetText(document, target),
    kind: CompletionItemKind.Reference,
    detail: `${target.type}, ${target.isPrimary ? "primary key" : "unique"}`,
  }));
}

/** Ranked by how well the field's name matches. Among equals, those whose type fits come first. */
export function likeliestTargets(
  schema: Schema,
  model: Name,
  field: Name,
  type: ColumnType | undefined,
): RankedTarget[] {
  const fitting = new Map<string, boolean>();
  const stems = new Map<Name, string>();
  const score = ({ target, likeness, fits }: RankedTarget): number =>
    likeness * 4 + (fits ? 2 : 0) + (target.isPrimary ? 1 : 0);
  return targetsIn(schema)
    .filter((target) => target.table.name !== model || target.field.name !== field)
    .map((target) => {
      const key = target.field;
      const fits = fitting.get(target.type) ?? (!type || canCompare(type, key.type, schema));
      const stem = stems.get(key.name) ?? stemOf(field, key.name);
      fitting.set(target.type, fits);
      stems.set(key.name, stem);
      return { target, fits, likeness: likenessOf(model, field, stem, target) };
    })
    .sort((left, right) => score(right) - score(left));
}

/** `author` for the field `author_id` and the key `id`. */
function stemOf(field: Name, key: Name): string {
  return singular(field.endsWith(`_${key}`) ? field.slice(0, -key.length - 1) : field);
}

/** From 0, nothing alike, to 4, as `author_id` is to `author/id`. */
function likenessOf(
  model: Name,
  name: Name,
  stem: string,
  { table, field, noun }: FkTarget,
): number {
  if (stem === noun) return name.endsWith(`_${field.name}`) ? 4 : 3;
  if (name === field.name && name !== "id") return 3;
  if (stem.endsWith(`_${noun}`) || noun.endsWith(`_${stem}`)) return 2;
  if (table.name === model && /^(parent|previous|next|manager)/.test(stem)) return 2;
  return name.includes(noun) ? 1 : 0;
}

/** Good enough to match `category_id` with `categories`; both sides pass through it. */
function singular(noun: string): string {
  return noun.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh)es$|(?<![su])s$/, "");
}
