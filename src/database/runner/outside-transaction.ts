// Running statements with no transaction around them, and so with no lock of their own.
import { openSession } from "../connection/open-session";
import { rollBack } from "../connection/read-only";
import type { Session } from "../connection/session";
import { DatabaseError, hasCode } from "../errors";
import { setPathSql } from "../history/search-path";
import type { ScriptStatement } from "../migration";
import { loadSqlParser, type SqlNode } from "../sql/parser";
import { indexesBefore, tidyIndexes } from "./concurrent-indexes";
import { beginLocked, describeSessions, lockId, waitUntil } from "./lock";
import { withinTenant, withSchemas } from "./qualify";
import type { Run } from "./run";
import { Failure } from "./transaction";

const POOL_PATIENCE_MS = 15_000;
const TIDY_PATIENCE_MS = 10_000;
const UNDEFINED_OBJECT = "42704";

/** Tags a statement, so that the next runner can find it if it outlives its killed runner. */
function tagOf(run: Run): string {
  return `/* tablewright ${lockId(run)} */`;
}

/**
 * Holds the runners' lock on a second connection while `work` uses the first. `work` is given a
 * function that fails if the lock has been lost.
 */
export async function withGuard<Result>(
  run: Run,
  work: (stillHeld: () => Promise<unknown>) => Promise<Result>,
): Promise<Result> {
  const { target, signal, patience } = run.session;
  let guard: Session | undefined;
  try {
    // The embedded database has only one session, so it needs no lock.
    if (target.kind === "embedded") return await work(async () => {});
    const opened = (guard = await openSession(target, { signal, patience }));
    await beginLocked(run, opened);
    await opened.query(
      `SELECT set_config(name, '0', true) FROM pg_catalog.pg_settings
       WHERE name IN ('idle_in_transaction_session_timeout', 'transaction_timeout')`,
    );
    await demandSecondConnection(run);
    await waitForOrphans(run);
    return await work(() => opened.query("SELECT"));
  } catch (error) {
    throw error instanceof DatabaseError ? new Failure(error) : error;
  } finally {
    // If the main connection is lost, this one likely is too. Closing it releases the lock.
    if (guard && !run.session.isLost()) await rollBack(guard);
    await guard?.close();
  }
}

async function demandSecondConnection({ session }: Run): Promise<void> {
  const impatience = AbortSignal.timeout(POOL_PATIENCE_MS);
  const either = session.signal ? AbortSignal.any([impatience, session.signal]) : impatience;
  await session
    .withSignal(either)
    .query("SELECT")
    .catch((error: unknown) => {
      if (!impatience.aborted) throw error;
      throw new DatabaseError(
        "statements outside a transaction need two connections at once, and the pooler gives " +
          "only one. Raise its pool size, or connect to the server directly.",
      );
    });
}

async function waitForOrphans(run: Run): Promise<void> {
  let orphan: string | undefined;
  const running = `state = 'active' AND query LIKE '${tagOf(run)}%' AND backend_type = 'client backend'`;
  await waitUntil(
    run,
    async () => {
      [orphan] = await describeSessions(run.session, running);
      return orphan === undefined || "";
    },
    async () => `a statement of an interrupted runner is still running (${orphan})`,
  );
}

export async function nodeOf({ sql }: Pick<ScriptStatement, "sql">): Promise<SqlNode> {
  const [first] = (await loadSqlParser()).split(sql);
  return first?.node ?? { List: {} };
}

/** Drops what an interrupted statement left invalid, when that statement is not to run again. */
export async function tidyInterrupted(
  run: Run,
  statement: ScriptStatement,
  before: readonly number[],
): Promise<void> {
  const sql = await withSchemas(run, statement.sql, await nodeOf(statement));
  await tidyIndexes(run.session, await nodeOf({ sql }), before, tagOf(run));
}

export interface Attempts {
  /** The earlier statements of its migration that change settings. */
  readonly settings?: readonly ScriptStatement[];
  /** The indexes before an earlier attempt that was interrupted, if there was one. */
  readonly earlier?: readonly number[];
  /** Called before the statement is sent, with what a later attempt needs as `earlier`. */
  readonly onBegin?: (indexes: readonly number[]) => Promise<void>;
  /** Called after a failure that is known to have left nothing behind. */
  readonly onUndone?: () => Promise<void>;
}

export async function runBare(
  run: Run,
  statement: ScriptStatement,
  { settings = [], earlier, onBegin, onUndone }: Attempts = {},
): Promise<void> {
  const { session } = run;
  const { sql, node, setUp } = await inSchema(run, statement, settings);
  try {
    await session.batch(setUp);
    if (earlier && (await tidyIndexes(session, node, earlier, tagOf(run)))) return;
    const before = await indexesBefore(session, node);
    await onBegin?.(before);
    // Writing the record has put the settings back.
    await session.batch(setUp);
    await session.query(`${tagOf(run)} ${sql}`).catch(async (error: unknown) => {
      if (earlier && "DropStmt" in node && hasCode(error, UNDEFINED_OBJECT)) return;
      try {
        // The clean-up also waits for old transactions. The next run drops whatever is left.
        const impatient = session.withSignal(AbortSignal.timeout(TIDY_PATIENCE_MS));
        const built = await tidyIndexes(impatient, node, before, tagOf(run));
        if ("IndexStmt" in node && !built) await onUndone?.();
      } catch {
        // The statement's own error is the one to report.
      }
      throw new Failure(error, { statement });
    });
  } finally {
    const cleaner = session.withSignal(undefined);
    if (setUp.length > 0) await cleaner.batch(run.resetSettings).catch(() => {});
  }
}

interface Placed {
  readonly sql: string;
  readonly node: SqlNode;
  /** Settings for the session. */
  readonly setUp: readonly string[];
}

/** With no transaction there is no SET LOCAL, and behind a pooler no session to set either. */
async function inSchema(
  run: Run,
  statement: ScriptStatement,
  settings: readonly ScriptStatement[],
): Promise<Placed> {
  const { session, defaultSchema } = run;
  const setUp = withinTenant(run, [...settings, statement]);
  let sql = setUp.pop() ?? statement.sql;
  const [now] = await session.query("SELECT current_schema() AS name");
  const isAstray = (now?.name ?? undefined) !== defaultSchema.name;
  if (isAstray && !(await session.isPooled())) {
    setUp.unshift(setPathSql(defaultSchema.setting, "session"));
  } else if (isAstray) {
    const node = await nodeOf({ sql });
    if ("DoStmt" in node || "CallStmt" in node) {
      const message =
        `behind a pooler, a block that commits would run in the schema ${now?.name} instead of ` +
        `${defaultSchema.name}. Connect to the server directly, or put ${defaultSchema.name} ` +
        "first with ALTER ROLE … SET search_path.";
      throw new Failure(new DatabaseError(message), { statement });
    }
    sql = await withSchemas(run, sql, node);
  }
  return { sql, node: await nodeOf({ sql }), setUp };
}
