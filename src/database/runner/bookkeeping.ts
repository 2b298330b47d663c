// The SQL that writes the migrations table.
import { createSchemaSql } from "../../plan/objects/environment";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { DatabaseError } from "../errors";
import { type HistoryStatus, recordedEntries } from "../history/compare-history";
import { recordNameOf } from "../history/match-records";
import type { MigrationRecord, MigrationsTable, Unfinished } from "../history/migrations-table";

const OUR_COLUMNS = [
  ["checksum", "text"],
  ["unfinished", "jsonb"],
  ["notes", "jsonb"],
] as const;

/** Makes the table, or adds our columns to Automigrate's. Empty if it is ready. */
export function setUpSql({ path, columns, isOwned }: MigrationsTable): string[] {
  if (path.schema === undefined) {
    throw new DatabaseError(
      "No schema on the connection's search_path exists, so there is no place for the " +
        "migrations table. Create the schema first.",
    );
  }
  const table = quotePath(path);
  // A role that may write to the table, but not alter it, cannot add the `notes` column.
  const wanted = OUR_COLUMNS.filter(([name]) => isOwned || name !== "notes");
  const additions = wanted
    .filter(([name]) => !columns.includes(name))
    .map(([name, type]) => `ADD COLUMN IF NOT EXISTS ${name} ${type}`);
  const alter = additions.length > 0 ? [`ALTER TABLE ${table} ${additions.join(", ")}`] : [];
  if (columns.length > 0) return alter;
  return [
    "SET LOCAL client_min_messages = warning",
    createSchemaSql(path.schema),
    `CREATE TABLE IF NOT EXISTS ${table} (id serial PRIMARY KEY, name varchar(255) NOT NULL UNIQUE, created_at timestamp DEFAULT now())`,
    ...alter,
  ];
}

/** A query for one `version`, which differs once another runner has applied or reverted anything. */
export function versionSql({ path }: MigrationsTable): string {
  return `SELECT concat_ws(' ', count(*), coalesce(max(id), 0), count(unfinished)) AS version FROM ${quotePath(path)}`;
}

export function versionOf(records: readonly MigrationRecord[]): string {
  const unfinished = records.filter((record) => record.unfinished).length;
  return [records.length, records.at(-1)?.id ?? 0, unfinished].join(" ");
}

/** What the table says of one migration. `undefined` is no row. */
export type RowState =
  | { readonly name: string; readonly checksum?: string; readonly unfinished?: Unfinished }
  | undefined;

function literal(value: string | Unfinished | undefined): string {
  if (value === undefined) return "NULL";
  return quoteText(typeof value === "string" ? value : JSON.stringify(value));
}

/**
 * Changes a row, and returns one only if it still was as `from` says. Automigrate takes the row with
 * the latest `created_at` as current, so a new one is dated after all the others, whatever the
 * clock and time zone say, but before `successor`, a later migration that is already applied.
 */
export function writeSql(
  { path }: MigrationsTable,
  from: RowState,
  to: RowState,
  successor?: string,
): string {
  const table = quotePath(path);
  const values = [to?.name, to?.checksum, to?.unfinished].map(literal).join(", ");
  if (!from) {
    const date = successor
      ? `(SELECT created_at - interval '1 ms' FROM ${table} WHERE name = ${literal(successor)})`
      : `greatest(clock_timestamp()::timestamp, (SELECT max(created_at) + interval '1 ms' FROM ${table}))`;
    return `INSERT INTO ${table} (name, checksum, unfinished, created_at) VALUES (${values}, ${date}) ON CONFLICT DO NOTHING RETURNING id`;
  }
  const row = `name = ${literal(from.name)} AND unfinished IS NOT DISTINCT FROM ${literal(from.unfinished)}`;
  return to
    ? `UPDATE ${table} SET (name, checksum, unfinished) = (${values}) WHERE ${row} RETURNING id`
    : `DELETE FROM ${table} WHERE ${row} RETURNING id`;
}

/** Gives each record the name and checksum that its file has now. It is idempotent. */
export function refreshSql({ path }: MigrationsTable, { entries }: HistoryStatus): string[] {
  const update = (id: number, changes: string): string =>
    `UPDATE ${quotePath(path)} SET ${changes} WHERE id = ${id}`;
  const stepsAside: string[] = [];
  const writes: string[] = [];
  for (const { migration, record, checksum = record?.checksum } of recordedEntries(entries)) {
    if (!record) continue;
    const { id, name, unfinished } = record;
    if (name !== recordNameOf(migration)) {
      // The new name may still belong to another record that is renumbered too.
      stepsAside.push(update(id, "name = 'renumbering ' || id"));
      writes.push(update(id, `name = ${literal(recordNameOf(migration))}`));
    }
    if (checksum !== record.checksum && !unfinished) {
      writes.push(update(id, `checksum = ${literal(checksum)}`));
    }
  }
  return [...stepsAside, ...writes];
}
