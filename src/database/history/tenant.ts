// Which migrations table is a connection's own, if its search_path has several schemas.
import type { SqlPath } from "../../schema/names";
import { quotePath } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { DatabaseError } from "../errors";
import { isRoleSchema, namesOnPath, type SearchPath } from "./search-path";

/** For a `c` of pg_class: a table or view that is not an extension's. */
export const IS_USERS_RELATION = `c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT EXISTS (
  SELECT FROM pg_catalog.pg_depend
  WHERE classid = 'pg_catalog.pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

interface Evidence {
  readonly isEmpty: boolean;
  /** The schema has a table of the same name as one in the migrations table's schema. */
  readonly isCopy: boolean;
  /** The search_path under which a migration created the schema, if a record says so. */
  readonly createdUnder: string | null;
  /** The schema was created in the transaction that wrote a record without notes. */
  readonly isAsOldAsRecord: boolean;
}

/** Whether a schema that precedes the migrations table's on the path needs its own history. */
export async function isTenant(
  session: Session,
  path: SearchPath,
  schema: string,
  history: { readonly path: SqlPath; readonly isReadable: boolean },
): Promise<boolean> {
  if (isRoleSchema(path, schema) || !history.isReadable) return !history.isReadable;
  const table = quotePath(history.path);
  const [evidence] = await session.query<Evidence>(
    `WITH content AS (
       SELECT nspname, relname FROM pg_catalog.pg_class c
       JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
       WHERE nspname IN ($1, $2) AND ${IS_USERS_RELATION}
     ), record AS (SELECT xmin AS written, jsonb_strip_nulls(to_jsonb(m)) -> 'notes' AS notes FROM ${table} m)
     SELECT NOT EXISTS (SELECT FROM content WHERE nspname = $1) AS "isEmpty",
       EXISTS (SELECT FROM content GROUP BY relname HAVING count(*) > 1) AS "isCopy",
       (SELECT max(notes ->> 'searchPath') FROM record
        WHERE notes -> 'createdSchemas' ? $1::text) AS "createdUnder",
       EXISTS (SELECT FROM record JOIN pg_catalog.pg_namespace n ON n.xmin = written
               WHERE nspname = $1 AND notes IS NULL) AS "isAsOldAsRecord"`,
    [schema, history.path.schema],
  );
  const { isEmpty, isCopy, createdUnder, isAsOldAsRecord } = evidence as Evidence;
  if (createdUnder !== null) return isEmpty && !namesOnPath(createdUnder).includes(schema);
  if (isEmpty || isCopy) return true;
  if (isAsOldAsRecord) return false;
  throw new DatabaseError(
    `The connection's search_path starts with ${schema}, which has tables but no history, and ` +
      `goes on to ${history.path.schema}, which has one. To go on with that history, put ` +
      `${history.path.schema} first, as with options=-csearch_path=${history.path.schema} in the URL. ` +
      `To give ${schema} its own, use --migrations-table ${schema}.${history.path.name}.`,
  );
}
