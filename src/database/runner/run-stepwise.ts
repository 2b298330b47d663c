import { quotePath } from "../../schema/sql-quote";
import { rollBack } from "../connection/read-only";
import { loadSqlParser } from "../sql/parser";
import { type RowState, versionSql } from "./bookkeeping";
import type { Job } from "./jobs";
import { beginSql } from "./lock";
import { withGuard } from "./outside-transaction";
import type { Run } from "./run";
import { DISCARD_OBJECTS } from "./session-state";
import { Overtaken } from "./transaction";
import { Walk } from "./walk";

interface Listeners {
  readonly onStart: () => void;
  /** Hears of each committed change of the migration's row. */
  readonly onSaved: (row: RowState) => void;
}

/** Like `runWhole`, it demands one version of the migrations table and gives the next. */
export async function runStepwise(
  run: Run,
  job: Job,
  version: string,
  { onStart, onSaved }: Listeners,
): Promise<string> {
  const parser = await loadSqlParser();
  const cleaner = run.session.withSignal(undefined);
  return withGuard(run, async (stillHeld) => {
    if ((await settledVersion(run)) !== version) throw new Overtaken();
    onStart();
    try {
      await new Walk(run, job, parser, onSaved).toEnd(stillHeld);
    } finally {
      if (job.script.byHand) await cleaner.batch(DISCARD_OBJECTS).catch(() => {});
    }
    // The migration is done, whatever becomes of the connection now.
    return settledVersion(run).catch(() => "");
  });
}

/** A killed runner's last commit may still be under way after its lock is gone. */
async function settledVersion(run: Run): Promise<string> {
  const lock = `LOCK TABLE ${quotePath(run.table.path)} IN SHARE MODE`;
  try {
    const rows = await run.session.batch([...beginSql(run), lock, versionSql(run.table)]);
    return String(rows.at(-1)?.[0]?.version);
  } finally {
    await rollBack(run.session);
  }
}
