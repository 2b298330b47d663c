// Probes count the rows that a hazard would affect. They run before the migration, so they use the
// old names, and there is none for values that the migration has yet to compute.
import { sqlNameOf, sqlPathOf } from "../schema/names";
import type { Table } from "../schema/schema";
import { quoteName, quotePath } from "../schema/sql-quote";
import { sqlTokens } from "../schema/sql-tokens";
import type { Change } from "./change";
import { isConverted } from "./column-traces";
import type { Id } from "./identity";
import { columnsMentioned, objectsMentioned } from "./mentions";
import type { Probe } from "./statement";
import { sqlWriter, type Writer } from "./writer";

/** What a table is before the migration, if it can have rows then. */
export function existingTable(change: Change, table: Table): Table | undefined {
  const old = change.before.tables.get(change.after.of("table", table.name));
  return old?.foreign ? undefined : old;
}

export function tableSql(table: Table): string {
  return quotePath(sqlPathOf(table));
}

/** `finding` takes the count and the ending of a plural, as in `${n} row${s}`. */
export function probe(sql: string, finding: (n: string, s: string) => string): Probe {
  return { sql, finding: finding("{n}", "s"), findingOfOne: finding("1", "") };
}

/** A query over a table of the later schema, or nothing if it needs what the migration brings. */
export function queryBefore(
  change: Change,
  table: Table,
  write: (tableName: string, writer: Writer) => string,
): string | undefined {
  const { before, after } = change;
  let isAnswerable = true;
  const unanswerable = (): string => {
    isAnswerable = false;
    return "";
  };
  const oldTable = (later: Table): Table | undefined => {
    const id = after.of("table", later.name);
    // A table that the change cannot reach is the same on both sides.
    return after.tables.has(id) ? before.tables.get(id) : later;
  };
  const oldColumnName = (id: Id): string | undefined => {
    const [old, column] = [before.columns.get(id), after.columns.get(id)];
    if (!column) return undefined;
    const changes = !old || isConverted(change, column) || change.hintOf(id)?.backfill;
    return changes ? unanswerable() : quoteName(sqlNameOf(old.field));
  };
  const writerFor = (later: Table): Writer => {
    const plain = sqlWriter(after.schema, later);
    return {
      column: (name) => oldColumnName(after.column(later, name)) ?? plain.column(name),
      type: unanswerable,
      function: (name) => plain.function(name) && unanswerable(),
      raw(sql) {
        const words = sqlTokens(sql).map(({ value }) => quoteName(value));
        const names = columnsMentioned(after, later, sql).map(oldColumnName);
        const keepsNames = names.every((name) => name === undefined || words.includes(name));
        return keepsNames && objectsMentioned(after, sql).length === 0
          ? plain.raw(sql)
          : unanswerable();
      },
      table(name) {
        const other = after.schema.tables.get(name) ?? later;
        const old = oldTable(other);
        return { name: old ? tableSql(old) : unanswerable(), writer: writerFor(other) };
      },
    };
  };
  const { name, writer } = writerFor(table).table(table.name);
  const sql = write(name, writer);
  return isAnswerable ? sql : undefined;
}

export interface UniqueKey {
  readonly keys: readonly string[];
  readonly where?: string;
  readonly nullsNotDistinct?: true;
}

export function duplicatesProbe(
  change: Change,
  table: Table,
  keyOf: (writer: Writer) => UniqueKey,
): Probe | undefined {
  const sql = queryBefore(change, table, (name, writer) => {
    const { keys, where, nullsNotDistinct } = keyOf(writer);
    const filters = nullsNotDistinct ? [] : keys.map((key) => `${key} IS NOT NULL`);
    const condition = [...filters, `(${where ?? "TRUE"})`].join(" AND ");
    const groups = `SELECT FROM ${name} WHERE ${condition} GROUP BY ${keys.join(", ")} HAVING count(*) > 1`;
    return `SELECT count(*) FROM (${groups}) AS duplicates`;
  });
  return sql === undefined ? undefined : probe(sql, (n, s) => `${n} duplicate value${s}`);
}
