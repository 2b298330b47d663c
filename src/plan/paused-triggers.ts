// A migration's UPDATE is not a user's change. A trigger or rule could skip or alter its rows, so
// all are disabled around it, unmodelled ones too, and then restored to the state they had.
import { arraySql, safeguard } from "./safeguard";
import type { Statement } from "./statement";

export function withPausedTriggers(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement, index) => {
    if (statement.updates === undefined) return statement;
    const isFirst = statements[index - 1]?.updates === undefined;
    const isLast = statements[index + 1]?.updates === undefined;
    return [
      ...(isFirst ? [pause(updatedFrom(statements, index))] : []),
      statement,
      ...(isLast ? [RESUME] : []),
    ];
  });
}

/** The tables of the consecutive updates that begin at `start`. */
function updatedFrom(statements: readonly Statement[], start: number): string[] {
  const tables = new Set<string>();
  for (const { updates } of statements.slice(start)) {
    if (updates === undefined) break;
    tables.add(updates);
  }
  return [...tables];
}

/** Any event counts, since a row that moves to another partition is deleted and inserted. */
function pause(tables: readonly string[]): Statement {
  return safeguard(
    "Disables triggers and rules.",
    `DECLARE
  one record;
  resume text := '';
BEGIN
  -- A table with checks still pending cannot be altered.
  SET CONSTRAINTS ALL IMMEDIATE;
  FOR one IN
    WITH RECURSIVE tables (id) AS (
      SELECT unnest(${arraySql(tables, "regclass")})
      UNION SELECT inhrelid::regclass FROM pg_inherits JOIN tables ON inhparent = id)
    SELECT id, 'TRIGGER' AS kind, tgname AS name, tgenabled AS state
    FROM tables JOIN pg_trigger ON tgrelid = id WHERE NOT tgisinternal AND tgenabled <> 'D'
    UNION ALL SELECT id, 'RULE', rulename, ev_enabled
    FROM tables JOIN pg_rewrite ON ev_class = id WHERE ev_enabled <> 'D'
  LOOP
    EXECUTE format('ALTER TABLE ONLY %s DISABLE %s %I', one.id, one.kind, one.name);
    resume := resume || format('ALTER TABLE ONLY %s ENABLE %s %s %I;', one.id,
      CASE one.state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, one.kind, one.name);
  END LOOP;
  PERFORM set_config('tablewright.resume', resume, true);
END`,
  );
}

const RESUME = safeguard(
  "Enables those again.",
  "BEGIN EXECUTE current_setting('tablewright.resume'); END",
);
