// A schema as a models file that reads as if a person wrote it, and reads back to the same schema.
import * as build from "../edn/build";
import type { Node } from "../edn/node";
import { printFlat } from "../edn/print";
import { groupBy } from "../schema/group-by";
import {
  type Definitions,
  MEMBER_KINDS,
  MEMBER_LISTS,
  membersOf,
  objectsOf,
  TOP_LEVEL_LISTS,
} from "../schema/kinds";
import { byteLength, MAX_NAME_BYTES, type Name, type Named, toKeyword } from "../schema/names";
import type { Field, Index, Schema, Table, UserType, View } from "../schema/schema";
import { columnsOf } from "../schema/table-parts";
import { toValues } from "./codec/definition-values";
import { printOptions, printValue } from "./codec/print-options";
import {
  DECLARATIONS,
  type DeclarationKind,
  optionsOf,
  TOP_LEVEL_OPTIONS,
} from "./language/language";
import { layOut } from "./layout";
import { NON_MODEL_KINDS } from "./model-edit";
import { indexOn } from "./traits/trait";

export { layOut };

export function printModels(schema: Schema): string {
  // A type without a table to be in goes under `:db/types`.
  const types = groupBy(schema.types.values(), ({ model }) =>
    model !== undefined && schema.tables.has(model) ? model : undefined,
  );
  const typesOf = (model: Name | undefined): UserType[] => types.get(model) ?? [];
  const lists = Object.fromEntries(
    NON_MODEL_KINDS.map((kind) => [
      TOP_LEVEL_LISTS[kind],
      printList(kind, kind === "type" ? typesOf(undefined) : [...objectsOf(schema, kind).values()]),
    ]),
  );
  const entries: (readonly [string, Node])[] = [
    ...printOptions(lists, TOP_LEVEL_OPTIONS),
    ...[...schema.tables.values(), ...schema.views.values()].map(
      (model) => [spellingOf(model), printModel(model, typesOf(model.name))] as const,
    ),
  ];
  return `{${entries.map(([name, value]) => `:${name} ${layOut(value, name.length + 3)}`).join("\n\n ")}}\n`;
}

/** A model's vector or map, with the types that it is to declare. */
export function printModel(model: Table | View, types: readonly UserType[] = []): Node {
  const kind = "query" in model ? "view" : "table";
  const indexed = new Map<Field, Index>();
  for (const index of model.indexes) {
    const field = "query" in model ? undefined : fieldIndexedBy(model, index);
    if (field) indexed.set(field, index);
  }
  const short = new Set<Named>(indexed.values());
  const fields = membersOf(model, "field").map((field) =>
    printDeclaration("field", field, { index: indexed.has(field) || undefined }),
  );
  const values = toValues(kind, model);
  values.types = printList("type", types);
  if (fields.length > 0) values.fields = fields;
  for (const member of MEMBER_KINDS) {
    if (member === "field") continue;
    const written = membersOf(model, member).filter((own) => !short.has(own));
    values[MEMBER_LISTS[member]] = printList(member, written);
  }
  const options = printOptions(values, optionsOf(kind));
  return options.every(([name]) => name === "fields") ? build.vector(fields) : build.map(options);
}

/** `[name kind options]`, in its shortest form. `shorthand` holds the values of further options. */
export function printDeclaration<Kind extends DeclarationKind>(
  kind: Kind,
  definition: Definitions[Kind],
  shorthand: object = {},
): Node {
  const { second } = DECLARATIONS[kind];
  const values = Object.assign(toValues(kind, definition), shorthand);
  values.example = (definition as Field).example;
  const options = printOptions(values, optionsOf(kind, values.kind as string | undefined));
  const name = build.keyword(spellingOf(definition));
  if (!second && options.length === 0) return name;
  return build.vector([
    name,
    ...(second ? [printValue(values[second.property], second.value)] : []),
    ...(options.length > 0 ? [build.map(options)] : []),
  ]);
}

function spellingOf({ name, spelling }: Named): string {
  return spelling ?? toKeyword(name);
}

function printList<Kind extends DeclarationKind>(
  kind: Kind,
  definitions: readonly Definitions[Kind][],
): Node[] | undefined {
  return definitions.length > 0
    ? definitions.map((definition) => printDeclaration(kind, definition))
    : undefined;
}

/** The field whose `:index true` gives exactly this index, if there is one. */
function fieldIndexedBy(table: Table, index: Index): Field | undefined {
  const [column, ...more] = columnsOf(index);
  const field = table.fields.find(({ name }) => name === column);
  if (!field || more.length > 0) return undefined;
  const short = indexOn(table, [field]);
  const textOf = (own: Index): string => printFlat(printDeclaration("index", own));
  // A name that is cut may collide with another, and would then be given a hash.
  return byteLength(short.sqlName ?? short.name) <= MAX_NAME_BYTES &&
    textOf(short) === textOf(index)
    ? field
    : undefined;
}
