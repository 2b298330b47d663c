import type { Session } from "../../connection/session";
import { DatabaseError } from "../../errors";
import { CATALOG_QUERIES } from "./queries";
import type { Catalog } from "./rows";
import { unmodelledQuery } from "./unmodelled-query";

const OLDEST_VERSION = 150000;

/** Settings that make PostgreSQL write names and values alike on every server, and quickly. */
const SETTINGS = `select
  set_config('search_path', quote_ident(coalesce(current_schema(), 'public')), true),
  set_config('quote_all_identifiers', 'off', true),
  set_config('standard_conforming_strings', 'on', true),
  set_config('datestyle', 'ISO', true),
  set_config('intervalstyle', 'postgres', true),
  set_config('timezone', 'UTC', true),
  set_config('extra_float_digits', '3', true),
  set_config('bytea_output', 'hex', true),
  set_config('jit', 'off', true)`;

/** Reads the whole catalog in two round trips. Call it inside a transaction. */
export async function readCatalog(session: Session): Promise<Catalog> {
  const [server] = await session.query<{ version: number; defaultSchema: string }>(
    `select current_setting('server_version_num')::integer as version,
       coalesce(current_schema(), 'public')::text as "defaultSchema"`,
  );
  if (server === undefined || server.version < OLDEST_VERSION) {
    throw new DatabaseError("Reading the schema of a database needs PostgreSQL 15 or later.");
  }
  const queries = Object.entries({
    ...CATALOG_QUERIES,
    unmodelled: unmodelledQuery(server.version),
  });
  const before = ["savepoint catalog", SETTINGS];
  const results = await session.batch([
    ...before,
    ...queries.map(([, sql]) => asJson(sql)),
    "rollback to savepoint catalog",
  ]);
  const lists = queries.map(([name], index) => [
    name,
    JSON.parse(String(results[before.length + index]?.[0]?.list)).map(withoutNulls),
  ]);
  return { ...Object.fromEntries(lists), defaultSchema: server.defaultSchema };
}

/** One JSON text is far quicker to receive than many rows, and is the same from every driver. */
function asJson(sql: string): string {
  return `select coalesce(json_agg(found), '[]')::text as list from (${sql}) found`;
}

/** The server's `json_strip_nulls` takes longer than all the rest of a query. */
function withoutNulls(row: Record<string, unknown>): Record<string, unknown> {
  const kept: Record<string, unknown> = {};
  for (const key in row) if (row[key] !== null) kept[key] = row[key];
  return kept;
}
