// Where to resume a migration that was left unfinished, whose file may have changed since.
import {
  splitOpening,
  type Stage,
  statementsIn,
  statementsOf,
  transaction,
} from "../../plan/stage";
import { DatabaseError } from "../errors";
import type { Unfinished } from "../history/migrations-table";
import type { Script, ScriptStatement } from "../migration";
import { checksumOf, sqlFingerprint } from "../sql/checksum";
import type { Job } from "./jobs";
import { tidyInterrupted } from "./outside-transaction";
import type { Run } from "./run";

/** For each count of statements from 0 on, the checksum of that many. */
export function runningChecksums(statements: readonly ScriptStatement[]): string[] {
  const checksums = [""];
  for (const { sql } of statements) {
    checksums.push(checksumOf(checksums.at(-1) + sqlFingerprint(sql)));
  }
  return checksums;
}

export interface ResumePoint {
  readonly done: number;
  /** The next statement may have run already, and these were the indexes before it did. */
  readonly earlier?: readonly number[];
}

export async function resumePoint(
  run: Run,
  job: Job,
  unfinished: Unfinished,
): Promise<ResumePoint> {
  const { migration, direction } = job.step;
  const { done, checksum, begun } = unfinished;
  const turnsBack = unfinished.direction !== direction;
  const interrupted = turnsBack ? await migration.script(unfinished.direction) : job.script;
  const statements = statementsOf(interrupted);
  const checksums = runningChecksums(statements);
  const sameSoFar = checksums[done] === checksum;
  if (!sameSoFar && job.from?.checksum !== (await migration.checksum())) {
    throw new DatabaseError(
      `its first ${done} statements have run, and were edited since. Restore them; ` +
        "those after them may be corrected.",
    );
  }
  const message = turnsBack
    ? `Only a part of ${migration.name} had run, but all of its backward part runs now.`
    : `Resuming ${migration.name}, which was left unfinished.`;
  if (!turnsBack || interrupted.byHand) run.report({ kind: "warning", message });

  if (!turnsBack && begun && checksums[done + 1] === begun.checksum) {
    return { done, earlier: begun.indexes };
  }
  const next = statements[done];
  if (begun && next) await tidyInterrupted(run, next, begun.indexes);
  if (turnsBack) return { done: 0 };
  if (sameSoFar) return { done };
  if (interrupted.byHand) {
    throw new DatabaseError("its backward part has begun, and was edited since. Restore it.");
  }
  // Another release planned the same file. What follows its transaction may always run again.
  const [committed] = splitOpening(interrupted.stages);
  return { done: committed.length };
}

/** What is left after `done` statements. In a corrected file, that may begin inside a transaction. */
export function stagesAfter({ stages }: Script, done: number): Stage<ScriptStatement>[] {
  let toSkip = done;
  return stages.flatMap((stage) => {
    const statements = statementsIn(stage);
    const left = statements.slice(toSkip);
    toSkip -= statements.length - left.length;
    if (left.length === 0) return [];
    return left.length === statements.length ? stage : transaction(left);
  });
}
