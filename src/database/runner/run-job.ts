import { statementsOf } from "../../plan/stage";
import { quotePath } from "../../schema/sql-quote";
import { rollBack } from "../connection/read-only";
import { isOneTransaction } from "../migration";
import { type RowState, versionSql } from "./bookkeeping";
import { commitJob } from "./commit-job";
import { EXISTING_SQL } from "./created-objects";
import type { Job } from "./jobs";
import { beginLocked, beginSql } from "./lock";
import { withGuard } from "./outside-transaction";
import type { Run } from "./run";
import { DISCARD_OBJECTS } from "./session-state";
import { Overtaken } from "./transaction";
import { walk } from "./walk";

interface Listeners {
  readonly onStart: () => void;
  /** Called after each commit of the row of a migration that runs stage by stage. */
  readonly onSaved: (row: RowState) => void;
}

/**
 * Runs a migration and writes its row, if the migrations table is still at `version` once the lock
 * is ours. Gives the version that it leaves.
 */
export async function runJob(
  run: Run,
  job: Job,
  version: string,
  { onStart, onSaved }: Listeners,
): Promise<string> {
  const { script, from } = job;
  const start = (found: unknown): void => {
    if (found !== version) throw new Overtaken();
    onStart();
  };
  // A single transaction holds the lock itself, and needs no second connection.
  if (isOneTransaction(script) && !from?.unfinished) {
    const look = `SELECT version, ${EXISTING_SQL} FROM (${versionSql(run.table)}) AS history`;
    return commitJob(run, job, statementsOf(script), {
      begin: async () => {
        const seen = await beginLocked(run, run.session, { isolation: script.isolation, look });
        start(seen?.version);
        return seen;
      },
      discard: DISCARD_OBJECTS,
    });
  }
  const cleaner = run.session.withSignal(undefined);
  return withGuard(run, async (stillHeld) => {
    start(await settledVersion(run));
    try {
      await walk(run, job, stillHeld, onSaved);
    } finally {
      if (script.byHand) await cleaner.batch(DISCARD_OBJECTS).catch(() => {});
    }
    // The migration is done, whatever becomes of the connection now.
    return settledVersion(run).catch(() => "");
  });
}

/** Locks the table first: a killed runner's last commit may outlast its advisory lock. */
async function settledVersion(run: Run): Promise<string> {
  const lock = `LOCK TABLE ${quotePath(run.table.path)} IN SHARE MODE`;
  try {
    const rows = await run.session.batch([...beginSql(run), lock, versionSql(run.table)]);
    return String(rows.at(-1)?.[0]?.version);
  } finally {
    await rollBack(run.session);
  }
}
