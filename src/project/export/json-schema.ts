// Rows as PostgreSQL's own `to_json` writes them.
import { dottedName, type Name } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { type ColumnShape, mainShapesOf, type TableShape } from "../../schema/table-shape";
import { dimensionsOf, scalarName } from "../value-types";
import { pascalCase, uniqueNames } from "./identifiers";

export type JsonSchema = { readonly [keyword: string]: unknown };

/** The names under which a document defines the tables and enums, and how it refers to one. */
export interface SchemaRefs {
  readonly tables: ReadonlyMap<Name, string>;
  readonly enums: ReadonlyMap<Name, string>;
  readonly refer: (name: string | undefined) => JsonSchema;
  /** Reserves a unique name for a further definition. */
  readonly claim: (base: string) => string;
}

const SCALARS: ReadonlyMap<string, JsonSchema> = new Map<string, JsonSchema>([
  ["smallint", { type: "integer", minimum: -32768, maximum: 32767 }],
  ["integer", { type: "integer", minimum: -2147483648, maximum: 2147483647 }],
  ["bigint", { type: "integer" }],
  ["numeric", { type: "number" }],
  ["real", { type: "number" }],
  ["double_precision", { type: "number" }],
  ["boolean", { type: "boolean" }],
  ["uuid", { type: "string", format: "uuid" }],
  ["date", { type: "string", format: "date" }],
  ["timestamptz", { type: "string", format: "date-time" }],
  // The formats `date-time` and `time` demand a time zone.
  ["timestamp", { type: "string", pattern: String.raw`^\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?$` }],
  ["time", { type: "string", pattern: String.raw`^\d\d:\d\d:\d\d(\.\d+)?$` }],
  ["bytea", { type: "string", pattern: String.raw`^\\x([0-9a-fA-F]{2})*$` }],
  ["json", {}],
  ["jsonb", {}],
]);

/** OpenAPI allows no other characters in the name of a component. */
const WORDS = /[A-Za-z0-9]+/g;

export function definitionsOf(
  schema: Schema,
  shapes: readonly TableShape[],
  folder: string,
): SchemaRefs {
  const claim = uniqueNames();
  const enums = [...schema.types.values()].filter(({ kind }) => kind === "enum");
  return {
    tables: new Map(
      shapes.map(({ table }) => [table.name, claim(pascalCase(table.name, WORDS, "Table"))]),
    ),
    enums: new Map(enums.map(({ name }) => [name, claim(pascalCase(name, WORDS, "Enum"))])),
    refer: (name) => ({ $ref: `${folder}/${name}` }),
    claim,
  };
}

/** The root schema has an array of rows for each table. A single row's schema is in `$defs`. */
export function toJsonSchema(schema: Schema, title: string): JsonSchema {
  const shapes = mainShapesOf(schema);
  const definitions = definitionsOf(schema, shapes, "#/$defs");
  const { tables, refer } = definitions;
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title,
    type: "object",
    properties: Object.fromEntries(
      shapes.map(({ table }) => [
        dottedName(table),
        { type: "array", items: refer(tables.get(table.name)) },
      ]),
    ),
    additionalProperties: false,
    $defs: Object.fromEntries([
      ...shapes.map((shape) => [tables.get(shape.table.name), rowSchema(shape, definitions)]),
      ...enumSchemas(schema, definitions),
    ]),
  };
}

export function enumSchemas(schema: Schema, { enums }: SchemaRefs): [string, JsonSchema][] {
  return [...enums].map(([name, defined]) => {
    const type = schema.types.get(name);
    const choices = type?.kind === "enum" ? type.choices : [];
    return [
      defined,
      {
        description: type?.comment,
        type: "string",
        ...(choices.length > 0 ? { enum: choices } : { not: {} }),
      },
    ];
  });
}

export function rowSchema(
  { table, columns }: TableShape,
  definitions: SchemaRefs,
  more: JsonSchema = {},
): JsonSchema {
  const required = columns.filter((column) => column.required);
  return { description: table.comment, ...objectSchema(columns, required, definitions, more) };
}

/** `more` are properties besides the columns. */
export function objectSchema(
  columns: readonly ColumnShape[],
  required: readonly ColumnShape[],
  definitions: SchemaRefs,
  more: JsonSchema = {},
): JsonSchema {
  const properties = columns.map((column) => [column.sqlName, columnSchema(column, definitions)]);
  return {
    type: "object",
    properties: { ...Object.fromEntries(properties), ...more },
    ...(required.length > 0 && { required: required.map(({ sqlName }) => sqlName) }),
    additionalProperties: false,
  };
}

/** Whether only the database gives the column its values. */
export function isComputed({ field }: ColumnShape): boolean {
  return field.generated !== undefined || field.identity === "always";
}

function columnSchema(column: ColumnShape, definitions: SchemaRefs): JsonSchema {
  const value = valueSchema(column, definitions);
  return {
    description: column.field.comment,
    ...(column.required ? value : orNull(value)),
    ...(isComputed(column) && { readOnly: true }),
  };
}

export function valueSchema({ type }: ColumnShape, { enums, refer }: SchemaRefs): JsonSchema {
  const [length] = type.kind === "builtin" && /^(var)?char$/.test(type.name) ? type.sizes : [];
  const text = { type: "string", ...(length !== undefined && { maxLength: length }) };
  // An extension's type may have a cast to JSON of its own.
  const other = type.kind === "raw" ? {} : text;
  let value =
    type.kind === "enum" ? refer(enums.get(type.name)) : (SCALARS.get(scalarName(type)) ?? other);
  for (let level = dimensionsOf(type); level > 0; level--) value = { type: "array", items: value };
  return value;
}

export function orNull(value: JsonSchema): JsonSchema {
  if ("$ref" in value) return { anyOf: [value, { type: "null" }] };
  return "type" in value ? { ...value, type: [value.type, "null"] } : value;
}
