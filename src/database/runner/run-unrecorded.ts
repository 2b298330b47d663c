import { splitOpening, type Stage } from "../../plan/stage";
import type { Session } from "../connection/session";
import { protectExisting } from "./created-objects";
import { awaitRecords, beginLocked, beginSql } from "./lock";
import { explainFailure } from "./migration-error";
import { runBare, withGuard } from "./outside-transaction";
import { inDefaultSchema, type Run, type RunOptions, startRun } from "./run";
import { runStage } from "./run-stage";
import { Failure, transact } from "./transaction";

/** Runs stages under the runners' lock, and records nothing. */
export async function runUnrecorded(
  session: Session,
  stages: readonly Stage[],
  options: RunOptions = {},
): Promise<void> {
  const started = await startRun(session, options);
  const records = started.table.isReadable ? await awaitRecords(started) : [];
  const run = await inDefaultSchema(started, options, records);
  const [statements, rest] = splitOpening(stages);
  let state = "It was rolled back: the database is unchanged.";
  try {
    const begin = async (): Promise<void> => {
      await beginLocked(run, session);
      await protectExisting(run, statements);
    };
    await transact(run, { begin, statements });
    state = "The statements before this one are committed. Run the command again for the rest.";
    if (rest.length > 0) await withGuard(run, () => runEach(run, rest));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const doubt = "It either committed wholly or not at all.";
    throw explainFailure(error, error.facts.inDoubt ? doubt : state);
  }
}

async function runEach(run: Run, stages: readonly Stage[]): Promise<void> {
  const begin = (): Promise<unknown> => run.session.batch(beginSql(run));
  for (const stage of stages) {
    await runStage(stage, {
      commit: (statements) => transact(run, { begin, statements }),
      runBare: (statement) => runBare(run, statement),
    });
  }
}
