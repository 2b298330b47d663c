import type { Expression } from "../../schema/expression";
import { type Name, sqlNameOf, sqlPathOf, type TopLevel } from "../../schema/names";
import type { EnumType, Index, Schema } from "../../schema/schema";
import { constraintsOf } from "../../schema/constraints";
import { expressionSql, typeSql } from "../../schema/sql-text";
import {
  type ColumnShape,
  columnNamed,
  isUniqueBy,
  mainShapesOf,
  type TableShape,
} from "../../schema/table-shape";

export function toDbml(schema: Schema): string {
  const enums = [...schema.types.values()].filter((type) => type.kind === "enum");
  // DBML has no table without columns, and no enum without values.
  const shapes = mainShapesOf(schema).filter(({ columns }) => columns.length > 0);
  return [
    block("Project schema", ["database_type: 'PostgreSQL'"]),
    ...enums.filter(({ choices }) => choices.length > 0).map(enumBlock),
    ...shapes.map((shape) => tableBlock(schema, shape)),
    references(shapes).join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function block(head: string, lines: readonly string[]): string {
  return [`${head} {`, ...lines.map((line) => line && `  ${line}`), "}"].join("\n");
}

function escaped(text: string, quote: string): string {
  const plain = text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`);
  return quote + plain.replaceAll("\n", "\\n").replaceAll("\r", "\\r") + quote;
}

function name(text: string): string {
  return escaped(text, '"');
}

function path(object: TopLevel): string {
  const { schema, name: local } = sqlPathOf(object);
  return schema === undefined ? name(local) : `${name(schema)}.${name(local)}`;
}

function settings(all: readonly (string | false | undefined)[]): string {
  const given = all.filter(Boolean);
  return given.length > 0 ? ` [${given.join(", ")}]` : "";
}

function note(text: string | undefined): string | undefined {
  return text && `note: ${escaped(text, "'")}`;
}

function enumBlock(type: EnumType): string {
  return block(`Enum ${path(type)}`, type.choices.map(name));
}

/** SQL between backticks, where DBML has no way to escape one. */
function code(schema: Schema, { table }: TableShape, expression: Expression): string | undefined {
  const sql = expressionSql(expression, schema, table);
  return /[`\r\n]/.test(sql) ? undefined : `\`${sql}\``;
}

function columnList(shape: TableShape, fields: readonly Name[]): string {
  const names = fields.map((field) => name(columnNamed(shape, field)?.sqlName ?? field));
  return names.length === 1 ? names.join("") : `(${names.join(", ")})`;
}

function tableBlock(schema: Schema, shape: TableShape): string {
  const { table } = shape;
  const constraints = constraintsOf(schema, table);
  const keys = constraints.flatMap((key) => {
    if ((key.kind !== "primary-key" && key.kind !== "unique") || key.fields.length === 1) return [];
    return (
      columnList(shape, key.fields) +
      settings([key.kind === "unique" ? "unique" : "pk", `name: ${escaped(key.sqlName, "'")}`])
    );
  });
  const indexes = [...keys, ...table.indexes.flatMap((index) => indexLine(schema, shape, index))];
  const checks = constraints.flatMap((check) => {
    const sql = check.kind === "check" ? code(schema, shape, check.check) : undefined;
    return sql === undefined ? [] : `${sql} [name: ${escaped(check.sqlName, "'")}]`;
  });
  const section = (head: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ["", ...block(head, lines).split("\n")] : [];
  const uniques = constraints.flatMap((key) =>
    key.kind === "unique" && key.fields.length === 1 ? key.fields : [],
  );
  return block(`Table ${path(table)}`, [
    ...shape.columns.map((column) =>
      columnLine(schema, shape, column, uniques.includes(column.field.name)),
    ),
    ...section("indexes", indexes),
    ...section("checks", checks),
    ...(table.comment ? ["", `Note: ${escaped(table.comment, "'")}`] : []),
  ]);
}

function columnLine(
  schema: Schema,
  shape: TableShape,
  column: ColumnShape,
  isUnique: boolean,
): string {
  const { field } = column;
  const isKey = shape.primaryKey.length === 1 && shape.primaryKey[0] === field.name;
  const own =
    field.type.kind === "enum" && !field.type.array ? schema.types.get(field.type.name) : undefined;
  const sql = typeSql(field.type, schema).replaceAll(", ", ",");
  const type = own ? path(own) : /^\w+(\([\d,]+\))?$/.test(sql) ? sql : name(sql);
  const value = column.default && defaultValue(schema, shape, column.default);
  return `${name(column.sqlName)} ${type}${settings([
    isKey && "pk",
    field.identity && "increment",
    column.required && !isKey && "not null",
    isUnique && "unique",
    value && `default: ${value}`,
    note(field.comment),
  ])}`;
}

function defaultValue(schema: Schema, shape: TableShape, value: Expression): string | undefined {
  if (value.kind === "string") return escaped(value.value, "'");
  if (value.kind === "boolean") return String(value.value);
  const sql = expressionSql(value, schema, shape.table);
  return /^-?\d+(\.\d+)?$/.test(sql) ? sql : code(schema, shape, value);
}

function indexLine(schema: Schema, shape: TableShape, index: Index): string[] {
  const elements = index.elements.map(({ expression }) =>
    expression.kind === "column"
      ? columnList(shape, [expression.name])
      : code(schema, shape, expression),
  );
  if (elements.includes(undefined)) return [];
  // DBML has neither partial indexes nor methods besides B-tree and hash.
  const more = [
    !["btree", "hash"].includes(index.method) && `USING ${index.method}`,
    index.where &&
      `${index.unique ? "UNIQUE " : ""}WHERE ${expressionSql(index.where, schema, shape.table)}`,
    index.comment,
  ];
  return [
    `(${elements.join(", ")})${settings([
      index.unique && !index.where && "unique",
      index.method === "hash" && "type: hash",
      `name: ${escaped(sqlNameOf(index), "'")}`,
      note(more.filter(Boolean).join("; ")),
    ])}`,
  ];
}

function references(shapes: readonly TableShape[]): string[] {
  const byName = new Map(shapes.map((shape) => [shape.table.name, shape]));
  // DBML refuses a second reference between the same two ends, whichever way it points.
  const lines = new Map<string, string>();
  for (const shape of shapes) {
    for (const { sqlName, fields, references: target, onDelete, onUpdate } of shape.foreignKeys) {
      const parent = byName.get(target.table);
      if (!parent) continue;
      const from = `${path(shape.table)}.${columnList(shape, fields)}`;
      const to = `${path(parent.table)}.${columnList(parent, target.fields)}`;
      const actions = settings([
        onDelete && `delete: ${onDelete.replace("-", " ")}`,
        onUpdate && `update: ${onUpdate.replace("-", " ")}`,
      ]);
      // Of the two ends of `-`, the second holds the foreign key.
      const ends = isUniqueBy(shape, fields) ? `${to} - ${from}` : `${from} > ${to}`;
      if (from !== to)
        lines.set([from, to].sort().join(), `Ref ${name(sqlName)}: ${ends}${actions}`);
    }
  }
  return [...lines.values()];
}
