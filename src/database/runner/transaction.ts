import { rollBack } from "../connection/read-only";
import type { Row } from "../connection/session";
import {
  CancelledError,
  ConnectionError,
  DEADLOCK,
  hasCode,
  LOCK_NOT_AVAILABLE,
  QueryError,
} from "../errors";
import type { ScriptStatement } from "../migration";
import { describeSessions } from "./lock";
import { afterFailure, inLockOrder, plannedOrder } from "./lock-order";
import { withinTenant } from "./qualify";
import { pause, type Run, type TableRun } from "./run";

const SERIALIZATION_FAILURE = "40001";
const FIRST_RETRY_MS = 500;

/** Why a transaction, or a statement outside one, did not go through. */
export class Failure extends Error {
  constructor(
    override readonly cause: unknown,
    readonly facts: {
      readonly statement?: ScriptStatement;
      /** The connection broke during the commit, so its outcome is not known. */
      readonly inDoubt?: boolean;
      /** The sessions that may have held the lock that it waited for. */
      readonly blockers?: readonly string[];
    } = {},
  ) {
    super("A transaction failed.");
  }
}

/** The migrations table has changed since it was read: another runner was faster. */
export class Overtaken extends Error {}

interface Transaction {
  begin(): Promise<unknown>;
  readonly statements: readonly ScriptStatement[];
  /** Sent together with the statements. */
  readonly after?: () => readonly string[];
  /** Sees the rows of `after` before the commit, which it may stop by throwing. */
  readonly check?: (rows: readonly Row[][]) => void;
}

/**
 * Three round trips for most migrations. The commit has its own, so that a cancel or a lost
 * connection before it is known to have changed nothing. Throws `Overtaken` or `Failure`.
 */
export async function transact(run: Run | TableRun, transaction: Transaction): Promise<void> {
  const { session, limits } = run;
  const { statements, after } = transaction;
  let order = plannedOrder(statements);
  let attempt = 0;
  for (let pauseMs = 0; ;) {
    const isLastTry = attempt >= limits.retries;
    const ordered = inLockOrder(statements, order, limits.lockTimeoutMs, isLastTry);
    const texts =
      "defaultSchema" in run ? withinTenant(run, ordered) : ordered.map(({ sql }) => sql);
    let phase: "begin" | "statements" | "commit" = "begin";
    try {
      if (pauseMs > 0) await pause(run, pauseMs);
      await transaction.begin();
      phase = "statements";
      const rows = await session.batch([...texts, ...(after?.() ?? [])]);
      transaction.check?.(rows.slice(ordered.length));
      if (session.signal?.aborted) throw new CancelledError();
      phase = "commit";
      await session.withSignal(undefined).query("COMMIT");
      return;
    } catch (error) {
      await rollBack(session);
      if (error instanceof Overtaken) throw error;
      const failed = phase === "statements" && error instanceof QueryError;
      const statement = failed ? ordered[error.index] : undefined;
      const next = afterFailure(order, statement, error, isLastTry);
      order = next.order;
      pauseMs = next.isFree ? 0 : FIRST_RETRY_MS * 2 ** attempt;
      if (next.isFree) continue;
      const mayPass = hasCode(error, LOCK_NOT_AVAILABLE, DEADLOCK, SERIALIZATION_FAILURE);
      if (mayPass && !isLastTry) {
        attempt++;
        const message =
          `Another session is in the way (${error.message}). Letting it pass, and trying ` +
          `again (${attempt} of ${limits.retries})...`;
        run.report({ kind: "waiting", message });
        continue;
      }
      throw new Failure(error, {
        statement,
        inDoubt: phase === "commit" && error instanceof ConnectionError,
        blockers: hasCode(error, LOCK_NOT_AVAILABLE) ? await likelyBlockers(run) : undefined,
      });
    }
  }
}

function likelyBlockers({ session }: TableRun): Promise<string[]> {
  return describeSessions(
    session,
    "pid IN (SELECT pid FROM pg_catalog.pg_locks WHERE locktype = 'relation' AND granted)",
  ).catch(() => []);
}
