// Automigrate's table, with nullable columns of ours. Nothing here writes.
import type { SqlPath } from "../../schema/names";
import { quotePath } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { DatabaseError, hasCode, LOCK_NOT_AVAILABLE } from "../errors";
import type { Direction } from "../migration";
import { SEARCH_PATH_SQL, type SearchPath } from "./search-path";
import { isTenant } from "./tenant";

export const DEFAULT_MIGRATIONS_TABLE: SqlPath = { name: "automigrate_migrations" };

/** How far a migration with statements outside its transaction has got. It is stored as JSON. */
export interface Unfinished {
  readonly direction: Direction;
  /** How many of its statements are committed. */
  readonly done: number;
  /** A checksum of only those statements, so that the rest of the file may be corrected. */
  readonly checksum: string;
  /** Set if the next statement was started, and so may have run. */
  readonly begun?: {
    /** A checksum of the statements up to and including that one. */
    readonly checksum: string;
    /** The OIDs of indexes that existed before, so that they are not mistaken for its result. */
    readonly indexes: readonly number[];
  };
}

/** The circumstances and side effects of applying a migration here. It is stored as JSON. */
export interface RecordNotes {
  /** The search_path that the connection came with. */
  readonly searchPath: string;
  /** Where models without a schema are, unless that is beside the migrations table. */
  readonly defaultSchema?: string;
  readonly createdSchemas: readonly string[];
  readonly createdExtensions: readonly string[];
}

export interface MigrationRecord {
  readonly id: number;
  readonly name: string;
  /** As the database has it, without a time zone: `2026-01-31 09:30:00`. */
  readonly appliedAt?: string;
  /** Automigrate writes none. */
  readonly checksum?: string;
  readonly unfinished?: Unfinished;
  /** Automigrate and the first release write none. */
  readonly notes?: RecordNotes;
}

export interface MigrationsTable {
  /** Where the table is or would be created. A migration's `search_path` cannot change that. */
  readonly path: SqlPath;
  /** Empty if there is no such table. */
  readonly columns: readonly string[];
  readonly isReadable: boolean;
  readonly isOwned: boolean;
}

export async function findTable(session: Session, table: SqlPath): Promise<MigrationsTable> {
  const found = await findByName(session, table);
  if (found.columns.length === 0 || holdsRecords(found)) return found;
  throw new DatabaseError(
    `${quotePath(found.path)} is not a migrations table: it lacks id, name or created_at. ` +
      "Choose another name with --migrations-table.",
  );
}

export function holdsRecords({ columns }: MigrationsTable): boolean {
  return ["id", "name", "created_at"].every((name) => columns.includes(name));
}

/** The table of that name, whatever its columns, or else where it would be created. */
export async function findByName(session: Session, table: SqlPath): Promise<MigrationsTable> {
  const [found] = await session.query<{ path: SearchPath; tables: MigrationsTable[] }>(
    `SELECT ${SEARCH_PATH_SQL} AS path, coalesce(json_agg(json_build_object(
         'path', json_build_object('schema', nspname, 'name', relname),
         'columns', array(SELECT attname FROM pg_catalog.pg_attribute
                          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped),
         'isReadable', has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT'),
         'isOwned', pg_has_role(relowner, 'USAGE'))
       ORDER BY array_position(current_schemas(false), nspname)), '[]') AS tables
     FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
     WHERE relname = $1 AND coalesce(nspname = $2, nspname = ANY (current_schemas(false)))`,
    [table.name, table.schema],
  );
  const missing = (schema: string | undefined): MigrationsTable => ({
    path: schema === undefined ? table : { schema, name: table.name },
    columns: [],
    isReadable: false,
    isOwned: true,
  });
  const first = found?.tables[0];
  if (!first) return missing(table.schema ?? found?.path.schemas[0]);
  for (const schema of table.schema === undefined ? found.path.schemas : []) {
    if (schema === first.path.schema) break;
    if (await isTenant(session, found.path, schema, first)) return missing(schema);
  }
  return first;
}

const READ_PATIENCE_MS = 10_000;

export async function readRecords(session: Session, table: SqlPath): Promise<MigrationRecord[]> {
  return recordsOrFail(session, await findTable(session, table));
}

export async function recordsOrFail(
  session: Session,
  table: MigrationsTable,
): Promise<MigrationRecord[]> {
  const records = await recordsIn(session, table, READ_PATIENCE_MS);
  if (records) return records;
  throw new DatabaseError(`Another session has locked ${quotePath(table.path)}. Try again later.`);
}

/** Returns undefined if the table stays locked for `patienceMs`. */
export async function recordsIn(
  session: Session,
  { path, columns }: MigrationsTable,
  patienceMs: number,
): Promise<MigrationRecord[] | undefined> {
  if (columns.length === 0) return [];
  try {
    // Reading rows as JSON works whether or not another runner has just added our columns.
    const [, rows = []] = await session.batch([
      `SET LOCAL lock_timeout = ${patienceMs}`,
      `SELECT jsonb_strip_nulls(jsonb_build_object(
         'id', id, 'name', name, 'appliedAt', to_char(created_at, 'YYYY-MM-DD HH24:MI:SS'),
         'checksum', to_jsonb(m) -> 'checksum', 'unfinished', to_jsonb(m) -> 'unfinished',
         'notes', to_jsonb(m) -> 'notes')) AS record
       FROM ${quotePath(path)} AS m ORDER BY id`,
    ]);
    return rows.map(({ record }) => record as MigrationRecord);
  } catch (error) {
    if (hasCode(error, LOCK_NOT_AVAILABLE)) return undefined;
    throw error;
  }
}
