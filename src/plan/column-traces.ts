// What a column's type and default refer to, and whether its type changes.
import { type ColumnType, storedType } from "../schema/column-type";
import type { Field, Table } from "../schema/schema";
import { renderOperand, renderType, typeSql } from "../schema/sql-text";
import type { Change } from "./change";
import { declaringTable } from "./identity";
import { ownedSequenceId, rowTypesMentioned } from "./mentions";
import type { Column, Side } from "./side";
import { sequencesNamed, trace, type Trace } from "./writer";

export function traceType(side: Side, { type }: { readonly type: ColumnType }): Trace {
  if (type.kind === "builtin") {
    return { definition: typeSql(storedType(type), side.schema), columns: [], objects: [] };
  }
  const traced = trace(side, undefined, (writer) => renderType(type, writer));
  const rowTypes = type.kind === "raw" ? rowTypesMentioned(side, type.sql) : [];
  return { ...traced, objects: [...traced.objects, ...rowTypes] };
}

export function isConverted(change: Change, column: Column): boolean {
  const old = change.before.columns.get(column.id);
  if (!old) return false;
  const hint = change.hintOf(column.id);
  if (hint?.using || hint?.follows || old.field.collate !== column.field.collate) return true;
  if (old.field.type === column.field.type && old.field.type.kind === "builtin") return false;
  return (
    traceType(change.before, old.field).definition !==
    traceType(change.after, column.field).definition
  );
}

export function traceDefault(side: Side, table: Table, field: Field): Trace {
  const value = field.default;
  if (value)
    return trace(
      side,
      undefined,
      (writer) => renderOperand(value, writer) + sequencesNamed(value, writer).join(),
    );
  const sequence = ownedSequenceId(
    side.column(declaringTable(side.schema, table, field.name), field.name),
  );
  return { definition: sequence, columns: [], objects: [sequence] };
}
