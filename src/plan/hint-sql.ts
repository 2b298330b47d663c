import { baseType } from "../schema/casts";
import type { Expression } from "../schema/expression";
import { cutName, type Name } from "../schema/names";
import { sqlNaming } from "../schema/naming";
import type { Table } from "../schema/schema";
import { quoteName, quotePath } from "../schema/sql-quote";
import { renderExpression, typeSql } from "../schema/sql-text";
import { trimSql } from "../schema/sql-tokens";
import { fieldOf } from "../schema/table-parts";
import type { Change } from "./change";
import type { Id } from "./identity";
import { replaceColumns } from "./mentions";
import type { Locate } from "./objects/database-object";
import type { Column } from "./side";
import { withoutSize } from "./value-conversion";
import { trace } from "./writer";

function hintedTable({ hinted, after }: Change, column: Column): Table {
  return hinted.tables.get(after.of("table", column.table.name)) ?? column.table;
}

export function hintColumns(change: Change, column: Column, expression: Expression): readonly Id[] {
  const table = hintedTable(change, column);
  return trace(change.hinted, table, (writer) => renderExpression(expression, writer)).columns;
}

/** The columns that a column's `:using` reads: none if it has no such hint. */
export function usingColumns(change: Change, column: Column): readonly Id[] {
  const using = change.hintOf(column.id)?.using;
  return using ? hintColumns(change, column, using) : [];
}

/** These columns, and those that the generated ones among them are computed from. */
export function withTheirSources({ after }: Change, columns: readonly Id[]): Id[] {
  return columns.flatMap((id) => {
    const column = after.columns.get(id);
    const generated = column?.field.generated;
    if (!generated) return [id];
    const sources = trace(after, column.table, (writer) => renderExpression(generated, writer));
    return [id, ...sources.columns];
  });
}

/**
 * A hint's expression as a value for its column. Hints use the names of the later schema, or of
 * a column that it drops, and those may by now have been renamed or moved aside.
 */
export function hintSql(
  change: Change,
  column: Column,
  expression: Expression,
  locate: Locate,
): string {
  const { hinted, before, after } = change;
  const table = hintedTable(change, column);
  const oldTable = before.tables.get(after.of("table", column.table.name));
  const currentName = (name: Name): string => {
    const isDropped = oldTable && !fieldOf(hinted.schema, table, name);
    const id = isDropped ? before.column(oldTable, name) : hinted.column(table, name);
    const old = before.columns.get(id)?.field;
    const isThere = after.columns.has(id) || (old !== undefined && !old.virtual);
    return quoteName(isThere ? locate(id).name : cutName(name));
  };
  const sql = renderExpression(expression, {
    ...sqlNaming(hinted.schema, table),
    column: currentName,
    type: (name) => quotePath(locate(hinted.of("type", name))),
    raw: (text) =>
      change.direction === "forward"
        ? trimSql(text)
        : replaceColumns(hinted, table, trimSql(text), currentName),
  });
  if (expression.kind === "string" || expression.kind === "null") return sql;
  // With no size in the cast, a value that is too long is refused instead of cut.
  const type = withoutSize(baseType(column.field.type, after.schema));
  if (expression.kind === "number" && type.kind === "builtin" && type.name !== "boolean")
    return sql;
  return `CAST(${sql} AS ${typeSql(type, after.schema)})`;
}
