// Session state that a SQL migration changes must not leak to the next migration, to the
// bookkeeping, or to a pooler's next client.
import { quoteText } from "../../schema/sql-quote";
import type { Session } from "../connection/session";

/** Statements that put the settings back to what they are now, those that a pooler made included. */
export async function resetSettingsSql(session: Session): Promise<string[]> {
  const settings = await session.query<{ name: string; value: string }>(
    `SELECT name, current_setting(name) AS value FROM pg_catalog.pg_settings
     WHERE source = 'session' AND name !~ '^transaction_(isolation|read_only|deferrable)'
     UNION ALL SELECT 'role', current_setting('role')`,
  );
  const restored = settings.map(
    ({ name, value }) => `pg_catalog.set_config(${quoteText(name)}, ${quoteText(value)}, false)`,
  );
  return [
    "RESET SESSION AUTHORIZATION",
    "RESET ROLE",
    "RESET ALL",
    `SELECT ${restored.join(", ")}`,
  ];
}

/** What else a migration may leave in a session. */
export const DISCARD_OBJECTS: readonly string[] = [
  "CLOSE ALL",
  "DISCARD TEMP",
  "DISCARD SEQUENCES",
  "UNLISTEN *",
  "SELECT pg_catalog.pg_advisory_unlock_all()",
  // DEALLOCATE ALL would also take the statements that a pooler has prepared for others.
  `DO $$ DECLARE own text; BEGIN
     FOR own IN SELECT name FROM pg_catalog.pg_prepared_statements WHERE from_sql LOOP
       EXECUTE format('DEALLOCATE %I', own);
     END LOOP;
   END $$`,
];
