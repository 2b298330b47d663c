// A REST description with a resource for each table. Related rows are `$ref`s between components
// and are never inlined, so a cycle of foreign keys is no problem.
import { dottedName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { ownsSequence } from "../../schema/table-parts";
import {
  type ColumnShape,
  columnNamed,
  mainShapesOf,
  type TableShape,
} from "../../schema/table-shape";
import { uniqueNames } from "./identifiers";
import {
  definitionsOf,
  enumSchemas,
  isComputed,
  type JsonSchema,
  objectSchema,
  orNull,
  rowSchema,
  type SchemaRefs,
  valueSchema,
} from "./json-schema";

interface Resource {
  readonly shape: TableShape;
  readonly path: string;
  /** The names of its components: a row as it is read, created and changed. */
  readonly row: string;
  readonly input: string;
  readonly patch: string;
}

const PAGING = {
  limit: {
    name: "limit",
    in: "query",
    description: "The most rows to give.",
    schema: { type: "integer", minimum: 1 },
  },
  offset: {
    name: "offset",
    in: "query",
    description: "How many rows to skip.",
    schema: { type: "integer", minimum: 0 },
  },
};
const RESPONSES = {
  Invalid: { description: "The row does not fit the table." },
  NotFound: { description: "No row has this key." },
  Conflict: { description: "A unique key or a foreign key forbids it." },
};

export function toOpenApi(schema: Schema, title: string): JsonSchema {
  const shapes = mainShapesOf(schema);
  const definitions = definitionsOf(schema, shapes, "#/components/schemas");
  const claimPath = uniqueNames();
  const resources = shapes.map((shape): Resource => {
    const row = definitions.tables.get(shape.table.name) ?? "";
    const path = claimPath(`/${encodeURIComponent(dottedName(shape.table))}`);
    return {
      shape,
      path,
      row,
      input: definitions.claim(`${row}Input`),
      patch: definitions.claim(`${row}Patch`),
    };
  });
  return {
    openapi: "3.1.0",
    info: { title, version: "1.0.0" },
    tags: resources.map(({ row, shape }) => ({ name: row, description: shape.table.comment })),
    paths: Object.fromEntries(resources.flatMap((resource) => pathsOf(resource, definitions))),
    components: {
      schemas: Object.fromEntries([
        ...resources.flatMap((resource) => componentsOf(resource, definitions)),
        ...enumSchemas(schema, definitions),
      ]),
      parameters: PAGING,
      responses: RESPONSES,
    },
  };
}

function componentsOf(
  { shape, row, input, patch }: Resource,
  definitions: SchemaRefs,
): [string, JsonSchema][] {
  const writable = shape.columns.filter((column) => !isComputed(column));
  const needed = writable.filter(
    (column) => column.required && !column.default && !ownsSequence(column.field),
  );
  const components: [string, JsonSchema][] = [
    [row, rowSchema(shape, definitions, relationsOf(shape, definitions))],
    [input, objectSchema(writable, needed, definitions)],
  ];
  return shape.primaryKey.length > 0
    ? [...components, [patch, objectSchema(writable, [], definitions)]]
    : components;
}

/** `author` beside `author_id`, for a server that sends the related row along. */
function relationsOf(shape: TableShape, { tables, refer }: SchemaRefs): JsonSchema {
  const names = shape.columns.map(({ sqlName }) => sqlName);
  const claim = uniqueNames(names);
  const relations = shape.foreignKeys.flatMap(({ fields, references }) => {
    const target = tables.get(references.table);
    if (target === undefined) return [];
    const columns = columnsNamed(shape, fields);
    const [only, another] = columns;
    const stem =
      only && !another ? only.sqlName.replace(/(?<=.)(_id|Id|ID)$/, "") : references.table;
    const value = columns.every(({ required }) => required) ? refer(target) : orNull(refer(target));
    const description = `The row that ${columns.map(({ sqlName }) => sqlName).join(", ")} refers to.`;
    return [
      [
        claim(names.includes(stem) ? `${stem}_row` : stem),
        { description, ...value, readOnly: true },
      ],
    ];
  });
  return Object.fromEntries(relations);
}

function columnsNamed(shape: TableShape, names: readonly string[]): ColumnShape[] {
  return names.flatMap((name) => columnNamed(shape, name) ?? []);
}

function pathsOf(resource: Resource, definitions: SchemaRefs): [string, JsonSchema][] {
  const { shape, path, row, input, patch } = resource;
  const { refer } = definitions;
  const table = dottedName(shape.table);
  const json = (schema: JsonSchema): JsonSchema => ({
    content: { "application/json": { schema } },
  });
  const failure = (name: keyof typeof RESPONSES): JsonSchema => ({
    $ref: `#/components/responses/${name}`,
  });
  const operation = (
    verb: string,
    summary: string,
    responses: JsonSchema,
    body?: string,
  ): JsonSchema => ({
    operationId: `${verb}${row}`,
    summary,
    tags: [row],
    ...(body !== undefined && { requestBody: { required: true, ...json(refer(body)) } }),
    responses,
  });
  const theRow = { description: "The row.", ...json(refer(row)) };
  const refusals = { 400: failure("Invalid"), 409: failure("Conflict") };

  const rows = { description: "The rows.", ...json({ type: "array", items: refer(row) }) };
  const collection = {
    get: {
      ...operation("list", `List the rows of ${table}`, { 200: rows }),
      parameters: Object.keys(PAGING).map((name) => ({ $ref: `#/components/parameters/${name}` })),
    },
    post: operation("create", `Add a row to ${table}`, { 201: theRow, ...refusals }, input),
  };
  if (shape.primaryKey.length === 0) return [[path, collection]];

  const claim = uniqueNames();
  const parameters = columnsNamed(shape, shape.primaryKey).map((column) => {
    const name = claim(column.sqlName.replace(/\W+/g, "_"));
    return { name, in: "path", required: true, schema: valueSchema(column, definitions) };
  });
  const missing = { 404: failure("NotFound") };
  const item = {
    parameters,
    get: operation("get", `Read a row of ${table}`, { 200: theRow, ...missing }),
    patch: operation(
      "update",
      `Change a row of ${table}`,
      { 200: theRow, ...missing, ...refusals },
      patch,
    ),
    delete: operation("delete", `Delete a row of ${table}`, {
      204: { description: "It is gone." },
      ...missing,
      409: failure("Conflict"),
    }),
  };
  return [
    [path, collection],
    [path + parameters.map(({ name }) => `/{${name}}`).join(""), item],
  ];
}
