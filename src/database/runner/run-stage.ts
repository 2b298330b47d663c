import type { Stage } from "../../plan/stage";
import { hasCode } from "../errors";
import type { ScriptStatement } from "../migration";
import { refusesTransaction } from "../sql/statement-kinds";
import { nodeOf } from "./outside-transaction";
import { Failure } from "./transaction";

/** Refused in a transaction, or committing by itself, in a way that its parse tree did not show. */
const NEEDS_NO_TRANSACTION = ["25001", "2D000"];

interface Executor {
  readonly commit: (statements: readonly ScriptStatement[]) => Promise<void>;
  readonly runBare: (statement: ScriptStatement) => Promise<void>;
}

export function runStage(stage: Stage<ScriptStatement>, executor: Executor): Promise<void> {
  switch (stage.kind) {
    case "transaction":
      return executor.commit(stage.statements);
    case "statement":
      return runStatement(stage.statement, executor);
  }
}

/** Runs a statement in a transaction if PostgreSQL allows that, so that it runs exactly once. */
async function runStatement(statement: ScriptStatement, executor: Executor): Promise<void> {
  if (refusesTransaction(await nodeOf(statement))) return executor.runBare(statement);
  await executor.commit([statement]).catch((error: unknown) => {
    if (!(error instanceof Failure && hasCode(error.cause, ...NEEDS_NO_TRANSACTION))) throw error;
    return executor.runBare(statement);
  });
}
