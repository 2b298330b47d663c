import type { Row } from "../connection/session";
import type { ScriptStatement } from "../migration";
import { versionSql, writeSql } from "./bookkeeping";
import { notesSql, protectExisting } from "./created-objects";
import type { Job } from "./jobs";
import type { Run } from "./run";
import { Overtaken, transact } from "./transaction";

interface Frame {
  /** Begins the transaction, and gives a row with the column of `EXISTING_SQL`. */
  readonly begin: () => Promise<Row | undefined>;
  /** Statements that clear other session state after a SQL migration. */
  readonly discard?: readonly string[];
}

/** Commits statements with the job's row, if that is still `from`. Returns the new version. */
export async function commitJob(
  run: Run,
  job: Job,
  statements: readonly ScriptStatement[],
  { begin, discard = [] }: Frame,
): Promise<string> {
  // A migration's own settings end inside its transaction, once its deferred triggers have run.
  const restore = job.script.byHand
    ? ["SET CONSTRAINTS ALL IMMEDIATE", ...run.resetSettings, ...run.settings, ...discard]
    : [];
  let before: Row | undefined;
  let version = "";
  await transact(run, {
    begin: async () => {
      before = await begin();
      await protectExisting(run, statements, job);
    },
    statements,
    after: () => [
      ...restore,
      writeSql(run.table, job.from, job.to, job.successor),
      ...notesSql(run, job, before),
      versionSql(run.table),
    ],
    check: (rows) => {
      if (rows[restore.length]?.length !== 1) throw new Overtaken();
      version = String(rows.at(-1)?.[0]?.version);
    },
  });
  return version;
}
