import type { Statement } from "../../plan/statement";
import type { Session } from "../connection/session";
import { beginLocked } from "./lock";
import { explainFailure } from "./migration-error";
import { type Run, type RunOptions, startRun } from "./run";
import { runBare, withGuard } from "./outside-transaction";
import { Failure, transact } from "./transaction";

/**
 * Runs statements in one transaction under the runners' lock, and records nothing. Any that must
 * run outside a transaction follow it.
 */
export async function runStatements(
  session: Session,
  statements: readonly Statement[],
  options: RunOptions = {},
): Promise<void> {
  const run = await startRun(session, options);
  const outside = statements.filter((statement) => statement.outsideTransaction);
  let state = "It was rolled back: the database is unchanged.";
  try {
    await transact(run, {
      begin: () => beginLocked(run, session),
      statements: statements.filter((statement) => !statement.outsideTransaction),
      after: [],
    });
    state = "The statements before this one are committed. Run the command again for the rest.";
    if (outside.length > 0) await withGuard(run, () => runEach(run, outside));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const doubt = "It either committed wholly or not at all.";
    throw explainFailure(error, error.facts.inDoubt ? doubt : state);
  }
}

async function runEach(run: Run, statements: readonly Statement[]): Promise<void> {
  for (const statement of statements) await runBare(run, statement);
}
