// The hints that `push` has applied to a database and that no migration has recorded yet. They are
// JSON in the comment on a column of ours in the migrations table, so they commit with the push and
// add no row or table that Automigrate or an earlier release would trip over.
import type { SqlPath } from "../../schema/names";
import { quoteBody, quotePath, quoteText } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { setUpSql } from "../runner/bookkeeping";
import { findTable, type MigrationsTable } from "./migrations-table";

/** Stored in users' databases: keys may be added, and the texts must keep their form. */
export interface PushedHint {
  /** The object that the hint acts on, by its names before and after the change. */
  readonly before: string;
  readonly after: string;
  /** What the hint does to the object. */
  readonly effect: string;
}

export interface PushedHints {
  readonly table: MigrationsTable;
  /** The comment as it was read. */
  readonly comment: string;
  readonly hints: readonly PushedHint[];
}

const COLUMN = "unfinished";

function commentQuery({ path }: MigrationsTable): string {
  return `SELECT pg_catalog.col_description(attrelid, attnum) AS comment FROM pg_catalog.pg_attribute
    WHERE attrelid = pg_catalog.to_regclass(${quoteText(quotePath(path))}) AND attname = '${COLUMN}'`;
}

export async function readPushedHints(session: Session, path: SqlPath): Promise<PushedHints> {
  const table = await findTable(session, path);
  const [row] = table.columns.includes(COLUMN)
    ? await session.query<{ comment: string | null }>(commentQuery(table))
    : [];
  const comment = row?.comment ?? "";
  return { table, comment, hints: hintsIn(comment) };
}

function hintsIn(comment: string): readonly PushedHint[] {
  try {
    const { pushedHints } = JSON.parse(comment);
    return Array.isArray(pushedHints) ? pushedHints : [];
  } catch {
    return [];
  }
}

/** Replaces the hints that were read, and fails if another push has done so since. */
export function writePushedHintsSql(read: PushedHints, hints: readonly PushedHint[]): string[] {
  const pushedHints = hints.map(({ before, after, effect }) => ({ before, after, effect }));
  const comment = hints.length === 0 ? "" : JSON.stringify({ pushedHints });
  if (hints.length + read.hints.length === 0) return [];
  const check = `BEGIN
    IF coalesce((${commentQuery(read.table)}), '') <> ${quoteText(read.comment)} THEN
      RAISE 'Another push changed this database in the meantime. Try again.';
    END IF;
  END`;
  return [
    `DO ${quoteBody(check)}`,
    ...setUpSql(read.table),
    `COMMENT ON COLUMN ${quotePath(read.table.path)}.${COLUMN} IS ${quoteText(comment)}`,
  ];
}
