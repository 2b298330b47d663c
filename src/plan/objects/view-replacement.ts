// CREATE OR REPLACE VIEW works as long as the view's columns stay, and keeps what depends on the
// view. Only the database can tell a query's columns, so it is tried there.
import { quoteBody, quoteText } from "../../schema/sql-quote";
import { safeguard } from "../safeguard";
import type { Statement } from "../statement";
import { statement } from "./database-object";

export function replaceSql(view: string, definition: string): string {
  const body = ` DECLARE definition text := ${quoteBody(`\n${definition}\n`)};
BEGIN
  EXECUTE definition;
EXCEPTION WHEN invalid_table_definition THEN -- Its columns change.
  DROP VIEW ${view};
  EXECUTE definition;
END `;
  return `DO ${quoteBody(body)}`;
}

/**
 * A client locks a view before its tables, and so must a migration. LOCK would take the tables
 * along, so this resets an option that the new definition resets anyway.
 */
export function lockView(view: string): Statement {
  return statement(`ALTER VIEW ${view} RESET (check_option) /* locks it before its tables */`);
}

/** Drops a view. If others depend on it, it becomes a stub with its columns that fails if run. */
export function takeDownView(view: string): Statement {
  return safeguard(
    `Takes down the view ${view}.`,
    `BEGIN
  DROP VIEW ${view};
EXCEPTION WHEN dependent_objects_still_exist THEN
  EXECUTE (
    SELECT format('CREATE OR REPLACE VIEW %s AS SELECT %s WHERE %L::text::boolean', attrelid::regclass,
      string_agg(format('NULL::%s %s AS %I', format_type(atttypid, atttypmod),
        'COLLATE ' || nullif(attcollation, 0)::regcollation, attname), ', ' ORDER BY attnum),
      attrelid::regclass || ' is being made anew')
    FROM pg_attribute WHERE attrelid = ${quoteText(view)}::regclass AND attnum > 0 GROUP BY attrelid);
END`,
  );
}
