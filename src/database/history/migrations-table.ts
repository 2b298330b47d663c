// Automigrate's table, with two nullable columns of ours. Nothing here writes.
import type { SqlPath } from "../../schema/names";
import { quotePath } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { DatabaseError, hasCode, LOCK_NOT_AVAILABLE } from "../errors";
import type { Direction } from "../migration";

export const DEFAULT_MIGRATIONS_TABLE: SqlPath = { name: "automigrate_migrations" };

/** How far a migration with statements outside its transaction has got. It is stored as JSON. */
export interface Unfinished {
  readonly direction: Direction;
  /** How many of its statements are committed. */
  readonly done: number;
  /** Of those statements, so that the rest of the file may be corrected. */
  readonly checksum: string;
  /** The next statement may have run. */
  readonly begun?: {
    /** Of the statements up to and with it. */
    readonly checksum: string;
    /** The indexes that it could be taken to have built, as they were before. */
    readonly indexes: readonly number[];
  };
}

export interface MigrationRecord {
  readonly id: number;
  readonly name: string;
  /** As the database has it, without a time zone: `2026-01-31 09:30:00`. */
  readonly appliedAt?: string;
  /** Automigrate writes none. */
  readonly checksum?: string;
  readonly unfinished?: Unfinished;
}

export interface MigrationsTable {
  /** Where it is or would be, which a migration's `search_path` cannot change. */
  readonly path: SqlPath;
  /** Empty if there is no such table. */
  readonly columns: readonly string[];
}

export async function findTable(session: Session, table: SqlPath): Promise<MigrationsTable> {
  const [found] = await session.query<{ schema: string | null; columns: string[] }>(
    `SELECT coalesce(
              (SELECT nspname FROM pg_catalog.pg_class c
               JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace WHERE c.oid = t.id),
              $2, current_schema()) AS schema,
            array(SELECT attname::text FROM pg_catalog.pg_attribute
                  WHERE attrelid = t.id AND attnum > 0 AND NOT attisdropped) AS columns
     FROM to_regclass($1) AS t (id)`,
    [quotePath(table), table.schema],
  );
  const { schema, columns = [] } = found ?? {};
  const path = schema ? { schema, name: table.name } : table;
  if (columns.length > 0 && !["id", "name", "created_at"].every((name) => columns.includes(name))) {
    throw new DatabaseError(
      `${quotePath(path)} is not a migrations table: it lacks id, name or created_at. ` +
        "Choose another name with --migrations-table.",
    );
  }
  return { path, columns };
}

const READ_PATIENCE_MS = 10_000;

export async function readRecords(session: Session, table: SqlPath): Promise<MigrationRecord[]> {
  const records = await recordsIn(session, await findTable(session, table), READ_PATIENCE_MS);
  if (records) return records;
  throw new DatabaseError(`Another session has locked ${quotePath(table)}. Try again later.`);
}

/** Gives nothing if the table stays locked for that long. */
export async function recordsIn(
  session: Session,
  { path, columns }: MigrationsTable,
  patienceMs: number,
): Promise<MigrationRecord[] | undefined> {
  if (columns.length === 0) return [];
  try {
    // By way of JSON, the query holds whether or not another runner has just added our columns.
    const [, rows = []] = await session.batch([
      `SET LOCAL lock_timeout = ${patienceMs}`,
      `SELECT jsonb_strip_nulls(jsonb_build_object(
         'id', id, 'name', name, 'appliedAt', to_char(created_at, 'YYYY-MM-DD HH24:MI:SS'),
         'checksum', to_jsonb(m) -> 'checksum', 'unfinished', to_jsonb(m) -> 'unfinished')) AS record
       FROM ${quotePath(path)} AS m ORDER BY id`,
    ]);
    return rows.map(({ record }) => record as MigrationRecord);
  } catch (error) {
    if (hasCode(error, LOCK_NOT_AVAILABLE)) return undefined;
    throw error;
  }
}
