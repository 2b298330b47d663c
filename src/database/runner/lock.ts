// Runners take turns by an advisory lock that lasts for a transaction: a session's lock would be
// lost behind a pooler. They poll for it, because a session that blocks holds a snapshot, for which
// the holder's CREATE INDEX CONCURRENTLY would wait in turn.
import { createHash } from "node:crypto";
import { quotePath } from "../../schema/sql-quote";
import { rollBack } from "../connection/read-only";
import type { Row, Session } from "../connection/session";
import { DatabaseError, hasCode, LOCK_NOT_AVAILABLE } from "../errors";
import { type MigrationRecord, recordsIn } from "../history/migrations-table";
import { pause, type TableRun } from "./run";

/** The first half of the lock's key. Runners of every release must agree on it. */
const LOCK_CLASS = 0x7461626c;
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;
const QUIET_WAIT_MS = 500;

/** The second half. Each migrations table has a lock of its own. */
export function lockId({ table }: TableRun): number {
  return createHash("sha256").update(quotePath(table.path)).digest().readUInt32BE() >>> 1;
}

export function beginSql(run: TableRun, isolation = "read committed"): string[] {
  return [`BEGIN ISOLATION LEVEL ${isolation}`, ...run.settings];
}

/**
 * Begins a transaction that holds the lock, and returns the row of `look`, a query in the same
 * round trip. A new `version` means that the holder is making progress, and restarts the wait.
 */
export async function beginLocked(
  run: TableRun,
  session: Session,
  { isolation, look }: { isolation?: string; look?: string } = {},
): Promise<Row | undefined> {
  const begin = beginSql(run, isolation);
  const take = `SELECT pg_catalog.pg_try_advisory_xact_lock(${LOCK_CLASS}, ${lockId(run)}) AS got`;
  let seen: Row | undefined;
  await waitUntil(
    run,
    async () => {
      try {
        const rows = await session.batch([...begin, take, ...(look ? [look] : [])]);
        seen = rows[begin.length + 1]?.[0];
        if (rows[begin.length]?.[0]?.got) return true;
      } catch (error) {
        // The holder may have locked the migrations table itself.
        if (!hasCode(error, LOCK_NOT_AVAILABLE)) throw error;
      }
      await rollBack(session);
      return String(seen?.version);
    },
    async () => {
      const [holder = "it has just finished"] = await describeSessions(
        session,
        `pid IN (SELECT pid FROM pg_catalog.pg_locks WHERE locktype = 'advisory' AND granted
                 AND classid = ${LOCK_CLASS} AND objid = ${lockId(run)})`,
      );
      return `another runner is migrating this database (${holder})`;
    },
  );
  return seen;
}

/** Reads the records. If their table is locked, it waits as it does for the runners' lock. */
export async function awaitRecords(run: TableRun): Promise<MigrationRecord[]> {
  let records: MigrationRecord[] | undefined;
  await waitUntil(
    run,
    async () =>
      (records = await recordsIn(run.session, run.table, QUIET_WAIT_MS)) !== undefined || "",
    async () => `another session has locked ${quotePath(run.table.path)}`,
  );
  return records ?? [];
}

/** Repeats `attempt` until it returns true. A changed string means progress and resets the wait. */
export async function waitUntil(
  run: TableRun,
  attempt: () => Promise<true | string>,
  obstacle: () => Promise<string>,
): Promise<void> {
  const seconds = run.limits.lockWaitMs / 1000;
  const started = Date.now();
  let progress = { view: "", at: started };
  let told = false;
  for (let delay = FIRST_PAUSE_MS; ; delay = Math.min(2 * delay, LONGEST_PAUSE_MS)) {
    const view = await attempt();
    if (view === true) return;
    if (view !== progress.view) progress = { view, at: Date.now() };
    if (Date.now() - progress.at >= run.limits.lockWaitMs) {
      throw new DatabaseError(
        `Gave up waiting for the lock after ${seconds} s: ${await obstacle()}. ` +
          "Try again when it is done, or wait longer with --lock-wait.",
      );
    }
    if (!told && Date.now() - started >= QUIET_WAIT_MS) {
      told = true;
      const message = `Waiting up to ${seconds} s for the lock: ${await obstacle()}.`;
      run.report({ kind: "waiting", message });
    }
    await pause(run, delay * (0.5 + Math.random()));
  }
}

/** Other sessions of this database, oldest first. Their SQL could hold secrets, and is left out. */
export async function describeSessions(session: Session, condition: string): Promise<string[]> {
  const rows = await session.query<{ description: string }>(
    `SELECT concat_ws(', ', 'process ' || pid, nullif(application_name, ''), 'user ' || usename,
              'from ' || host(client_addr),
              'open for ' || round(extract(epoch FROM now() - xact_start)) || ' s') AS description
     FROM pg_catalog.pg_stat_activity
     WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${condition}
     ORDER BY xact_start LIMIT 3`,
  );
  return rows.map(({ description }) => description);
}
