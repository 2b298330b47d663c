// Forced row security hides rows even from a table's owner, in a backfill and in the query that
// validates a foreign key. It is lifted for the transaction, under a lock that keeps others out.
import { ancestorsOf, referencedTables } from "../schema/table-parts";
import type { Change } from "./change";
import type { Id } from "./identity";
import { tableSql } from "./probes";
import { arraySql, safeguard } from "./safeguard";
import { findById } from "./side";
import type { Statement } from "./statement";
import { subjectTables } from "./subject-tables";

const DDL = /^(ALTER|COMMENT|CREATE|DROP|SET) /;

export interface RowSecurity {
  readonly lift: readonly Statement[];
  readonly restore: readonly Statement[];
}

export function rowSecurityOf(change: Change, statements: readonly Statement[]): RowSecurity {
  const queried = new Set([
    ...statements.flatMap((statement) => [
      ...(DDL.test(statement.sql) ? [] : subjectTables(change, statement)),
      ...(statement.queries ?? []),
    ]),
    ...attachedTables(change),
  ]);
  if (queried.size === 0) return { lift: [], restore: [] };
  // A foreign key of a new table is validated too, which would fail once row_security is off.
  const referenced = statements.flatMap(({ sql, locks = [] }) =>
    sql.includes(" FOREIGN KEY ") ? locks.map(({ table }) => table) : [],
  );
  const tables = [...new Set([...queried, ...referenced])]
    .flatMap((id) => findById(change.before, "table", id) ?? [])
    .filter(({ foreign }) => !foreign)
    .map(tableSql);
  return { lift: [lift(tables.sort())], restore: [RESTORE] };
}

/** Attaching a partition validates the foreign keys that it gets from its parent. */
function attachedTables({ after, detached }: Change): Id[] {
  return [...detached].flatMap((id) => {
    const table = after.tables.get(id);
    const parents = table?.partitionOf ? ancestorsOf(after.schema, table) : [];
    const referenced = parents.flatMap(referencedTables).map((name) => after.of("table", name));
    return referenced.length > 0 ? [id, ...referenced] : [];
  });
}

/** Also for a superuser, since a view reads its tables as its own owner. */
function lift(tables: readonly string[]): Statement {
  return safeguard(
    "Lifts forced row security.",
    `DECLARE
  tables regclass[] := ${arraySql(tables, "regclass")};
  forced oid[] := ARRAY(
    SELECT oid FROM pg_class
    WHERE relforcerowsecurity AND pg_has_role(relowner, 'USAGE')
      AND tables && (oid::regclass || ARRAY(SELECT pg_partition_ancestors(oid))));
  one regclass;
BEGIN
  FOREACH one IN ARRAY forced LOOP
    EXECUTE format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', one);
  END LOOP;
  PERFORM set_config('tablewright.forced', forced::text, true);
  SET LOCAL row_security = off;
END`,
  );
}

const RESTORE = safeguard(
  "Forces row security again.",
  `DECLARE
  one regclass;
BEGIN
  FOR one IN SELECT oid FROM pg_class WHERE oid = ANY (current_setting('tablewright.forced')::oid[]) LOOP
    EXECUTE format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', one);
  END LOOP;
  SET LOCAL row_security TO DEFAULT;
END`,
);
