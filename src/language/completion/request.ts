// The names that can be suggested. They come from the tree where they can, since the model that
// is being typed is the one that the schema may lack, and since the user's spelling is there.
import { type Document, isCollection, type Node, valueAt } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { itemsOf } from "../../models/source-map/written";
import { type Name, toKeyword, toName } from "../../schema/names";
import { memoize } from "../../schema/memoize";
import type { Schema } from "../../schema/schema";
import { fieldsOf } from "../../schema/table-parts";
import { typeSql } from "../../schema/sql-text";
import { keywordOf } from "../grammar/item-slot";
import type { Site } from "../grammar/slot";

export interface CompletionRequest {
  readonly site: Site;
  readonly document: Document;
  readonly schema: Schema;
  /** The schema after the last migration. It may have to be read from disk. */
  readonly migrated: () => Schema | undefined;
}

export interface WrittenModel {
  readonly keyword: string;
  readonly form: Node;
}

export interface KnownField {
  readonly name: Name;
  readonly keyword: string;
  readonly detail: string;
  /** Its type as written, unless a trait or a parent gives the field. */
  readonly type?: Node;
}

export const writtenModels = memoize((document: Document): ReadonlyMap<Name, WrittenModel> => {
  const models = new Map<Name, WrittenModel>();
  const items = itemsOf(document.forms[0]);
  items.forEach((key, index) => {
    const form = items[index + 1];
    if (key.kind === "keyword" && !key.name.includes("/") && isCollection(form)) {
      models.set(toName(key.name), { keyword: key.name, form });
    }
  });
  return models;
});

/** The value under a key, even if a half-typed entry before it has shifted the pairs. */
export function collectionAfter(map: Node | undefined, key: string): Node | undefined {
  const items = map?.kind === "map" ? map.items : [];
  return items.find((item, index) => isCollection(item) && keywordOf(items[index - 1]) === key);
}

export function writtenFields(form: Node | undefined): KnownField[] {
  const list = form?.kind === "map" ? collectionAfter(form, "fields") : form;
  return itemsOf(list).flatMap((field) => {
    const [key, second] = itemsOf(field);
    if (key?.kind !== "keyword" || key.name === "") return [];
    const type = second?.kind === "map" ? undefined : second;
    return [
      { name: toName(key.name), keyword: key.name, type, detail: type ? printFlat(type) : "" },
    ];
  });
}

/** The fields of a model, by default the one at the cursor, including derived and inherited. */
export function knownFields(
  { site, document, schema }: CompletionRequest,
  model?: string,
): KnownField[] {
  const name = toName(model ?? site.model?.key.name ?? "");
  const form = model === undefined ? site.model?.form : writtenModels(document).get(name)?.form;
  const written = writtenFields(form);
  const parent = keywordOf(valueAt(form, "extends"));
  const table = schema.tables.get(name) ?? schema.tables.get(toName(parent ?? ""));
  const given = (table ? fieldsOf(schema, table) : [])
    .filter((field) => !written.some((one) => one.name === field.name))
    .map(({ name, type }) => ({ name, keyword: toKeyword(name), detail: typeSql(type, schema) }));
  return [...written, ...given];
}

/** The name of the declaration around the cursor. */
export function ownKeyword({ declaration }: Site): string | undefined {
  return keywordOf(declaration?.form.items[0]);
}

/** The keywords beside the cursor, which need not be suggested again. */
export function takenNames({ parent, word }: Site): Set<Name> {
  const others = itemsOf(parent).filter((item) => item !== word);
  return new Set(others.flatMap((item) => (item.kind === "keyword" ? [toName(item.name)] : [])));
}
