import { dottedName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { typeSql } from "../../schema/sql-text";
import {
  type ColumnShape,
  columnNamed,
  isUniqueBy,
  mainShapesOf,
  type TableShape,
} from "../../schema/table-shape";

export function toMermaid(schema: Schema): string {
  const shapes = mainShapesOf(schema);
  return [
    "erDiagram",
    ...shapes.flatMap((shape) => [
      `  ${quoted(dottedName(shape.table))} {`,
      ...shape.columns.map((column) => `    ${attribute(schema, shape, column)}`),
      "  }",
    ]),
    ...shapes.flatMap((shape) => relationships(schema, shape)),
  ].join("\n");
}

function attribute(schema: Schema, shape: TableShape, { field, sqlName }: ColumnShape): string {
  const isKey = shape.primaryKey.includes(field.name);
  const keys = [
    isKey && "PK",
    shape.foreignKeys.some(({ fields }) => fields.includes(field.name)) && "FK",
    !isKey && isUniqueBy(shape, [field.name]) && "UK",
  ].filter(Boolean);
  const type = typeSql(field.type, schema).replaceAll('"', "").replaceAll(", ", ",");
  const name = word(sqlName);
  // What Mermaid cannot take as a word is kept in the comment.
  const comment = [name !== sqlName && sqlName, field.comment].filter(Boolean).join(": ");
  return [word(type), name, keys.join(", "), comment && quoted(comment)].filter(Boolean).join(" ");
}

function relationships(schema: Schema, shape: TableShape): string[] {
  return shape.foreignKeys.flatMap(({ fields, references }) => {
    const parent = schema.tables.get(references.table);
    if (!parent) return [];
    const columns = fields.flatMap((name) => columnNamed(shape, name) ?? []);
    const one = columns.every(({ required }) => required) ? "||" : "|o";
    // A solid line is a key that identifies the row.
    const line = fields.every((name) => shape.primaryKey.includes(name)) ? "--" : "..";
    const many = isUniqueBy(shape, fields) ? "o|" : "o{";
    const label = quoted(columns.map(({ sqlName }) => sqlName).join(", "));
    return `  ${quoted(dottedName(parent))} ${one}${line}${many} ${quoted(dottedName(shape.table))} : ${label}`;
  });
}

function word(text: string): string {
  const plain = text.replace(/[^\p{L}\p{M}\w()[\],-]|[^\w()[\],\u00c0-\uffff-]/gu, "_");
  return /^(?![pfu]k\b)[A-Za-z_\u00c0-\uffff]/i.test(plain) ? plain : `_${plain}`;
}

/** Mermaid parses directives, markup and `direction TB` even in quotes, so they are escaped. */
function quoted(text: string): string {
  const unsafe = /[^\p{L}\p{M}\p{N} _.,'()/?!+=-]|(?<=direction) /giu;
  return `"${text.replace(/\s+/g, " ").replace(unsafe, (character) => `#${character.codePointAt(0)};`)}"`;
}
