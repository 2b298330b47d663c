// The default schema is where models without a schema are. It stays the same for a history,
// whichever schemas come to be ahead of it on the search_path.
import type { SqlPath } from "../../schema/names";
import type { Session } from "../connection/session";
import {
  findByName,
  holdsRecords,
  type MigrationRecord,
  type MigrationsTable,
  recordsOrFail,
} from "./migrations-table";
import {
  isRoleSchema,
  SEARCH_PATH_SQL,
  type SearchPath,
  setPathSql,
  startingWith,
} from "./search-path";
import { IS_USERS_RELATION } from "./tenant";

/** The names by which a project's schema is found in a database. */
export interface ProjectTables {
  readonly migrationsTable: SqlPath;
  /** The SQL names of the tables that the models put in no schema. Lazy, as it is seldom needed. */
  readonly plainTables?: () => readonly string[];
}

export interface DefaultSchema {
  /** None if no schema on the path exists. */
  readonly name: string | undefined;
  /** Where the migrations table is, or would be created. */
  readonly migrationsTable: SqlPath;
  /** The search_path that the connection came with. */
  readonly path: SearchPath;
  /** The search_path that starts with the default schema. */
  readonly setting: string;
  /** The other schemas that have a migrations table of the same name. */
  readonly tenants: readonly string[];
  /** Names of the tenants' objects on the path, to which a missing one of ours would resolve. */
  readonly tenantsNames: readonly string[];
}

/** Sets a transaction's search_path so that unqualified names resolve as in a migration. */
export function enterSql({ setting, path }: DefaultSchema): string[] {
  return setting === path.setting ? [] : [setPathSql(setting, "transaction")];
}

export async function findDefaultSchema(
  session: Session,
  projectTables: ProjectTables,
): Promise<DefaultSchema> {
  const table = await findByName(session, projectTables.migrationsTable);
  const records =
    table.isReadable && holdsRecords(table) ? await recordsOrFail(session, table) : [];
  return defaultSchemaOf(session, projectTables, table, records);
}

export async function defaultSchemaOf(
  session: Session,
  projectTables: ProjectTables,
  table: MigrationsTable,
  records: readonly MigrationRecord[],
): Promise<DefaultSchema> {
  const notes = records.findLast((record) => record.notes)?.notes;
  const noted = notes && (notes.defaultSchema ?? table.path.schema);
  const [found] = await session.query<{ path: SearchPath; exists: boolean; holders: string[] }>(
    `SELECT ${SEARCH_PATH_SQL} AS path,
       EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = $2) AS exists,
       array(SELECT nspname::text FROM pg_catalog.pg_class
             JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
             WHERE relname = $1 AND relkind = 'r') AS holders`,
    [table.path.name, noted],
  );
  const { path, exists, holders } = found as NonNullable<typeof found>;
  const name = exists
    ? noted
    : await withoutNotes(session, projectTables, table, path, records.length > 0);
  const tenants = holders.filter((schema) => schema !== name && schema !== table.path.schema);
  const onPath = tenants.filter((schema) => path.schemas.includes(schema));
  const isToBeMade =
    table.columns.length === 0 && projectTables.migrationsTable.schema === undefined;
  return {
    name,
    migrationsTable: isToBeMade ? { ...table.path, schema: name } : table.path,
    path,
    setting: name === undefined ? path.setting : startingWith(name, path.setting),
    tenants,
    tenantsNames: onPath.length > 0 ? await namesIn(session, onPath) : [],
  };
}

/** Infers the schema from the tables. A push, Automigrate and the first release leave no notes. */
async function withoutNotes(
  session: Session,
  { migrationsTable, plainTables }: ProjectTables,
  table: MigrationsTable,
  path: SearchPath,
  hasRecords: boolean,
): Promise<string | undefined> {
  const [first, second] = path.schemas;
  const isFoundByPath = migrationsTable.schema === undefined;
  const usual = isFoundByPath ? table.path.schema : first;
  const hasHistory = isFoundByPath && hasRecords;
  if (first === undefined || second === undefined) return usual;
  if (usual === first && (hasHistory || !isRoleSchema(path, first))) return usual;
  const candidates = usual === first ? [first, second] : [usual, first];
  const [holder] = await session.query<{ name: string }>(
    `SELECT nspname AS name FROM pg_catalog.pg_class c
     JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
     WHERE nspname::text = ANY ($1) AND relname::text = ANY ($2) AND ${IS_USERS_RELATION}
       AND has_table_privilege(c.oid, 'SELECT')
     ORDER BY array_position($1, nspname::text) LIMIT 1`,
    [candidates, plainTables?.() ?? []],
  );
  return holder?.name ?? usual;
}

async function namesIn(session: Session, schemas: readonly string[]): Promise<string[]> {
  const rows = await session.query<{ name: string }>(
    `SELECT name FROM (
       SELECT relname, relnamespace FROM pg_catalog.pg_class
       UNION SELECT typname, typnamespace FROM pg_catalog.pg_type WHERE typtype IN ('e', 'd', 'r')
       UNION SELECT proname, pronamespace FROM pg_catalog.pg_proc) AS objects (name, schema)
     JOIN pg_catalog.pg_namespace n ON n.oid = schema WHERE nspname::text = ANY ($1)`,
    [schemas],
  );
  return rows.map(({ name }) => name);
}
