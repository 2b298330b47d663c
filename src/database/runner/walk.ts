// A migration that cannot be one transaction runs stage by stage, and its row says how far it is.
import { statementsIn, statementsOf } from "../../plan/stage";
import { DatabaseError } from "../errors";
import { recordNameOf } from "../history/match-records";
import type { Unfinished } from "../history/migrations-table";
import type { ScriptStatement } from "../migration";
import { refusesTransaction, setsSession } from "../sql/statement-kinds";
import type { RowState } from "./bookkeeping";
import { commitJob } from "./commit-job";
import { EXISTING_SQL } from "./created-objects";
import type { Job } from "./jobs";
import { beginSql } from "./lock";
import { nodeOf, runBare } from "./outside-transaction";
import { resumePoint, type ResumePoint, runningChecksums, stagesAfter } from "./resume";
import type { Run } from "./run";
import { runStage } from "./run-stage";
import { Failure } from "./transaction";

export async function walk(
  run: Run,
  job: Job,
  stillHeld: () => Promise<unknown>,
  onSaved: (row: RowState) => void,
): Promise<void> {
  const { step, script, from, to } = job;
  const statements = statementsOf(script);
  const checksums = runningChecksums(statements);
  const cleaner = { ...run, session: run.session.withSignal(undefined) };
  let row = from;
  let point: ResumePoint = { done: 0 };

  function rowAfter(done: number, begun?: Unfinished["begun"]): RowState {
    if (done === statements.length) return to;
    const checksum = checksums[done] ?? "";
    const unfinished = { direction: step.direction, done, checksum, ...(begun && { begun }) };
    return { ...(to ?? from), name: recordNameOf(step.migration), unfinished };
  }

  async function save(next: RowState, work: ScriptStatement[] = [], on = run): Promise<void> {
    const begin = [...beginSql(on, script.isolation), `SELECT ${EXISTING_SQL}`];
    await commitJob(on, { ...job, from: row, to: next }, work, {
      begin: async () => (await on.session.batch(begin)).at(-1)?.[0],
    });
    onSaved((row = next));
  }

  async function runAlone(statement: ScriptStatement, settings: ScriptStatement[]): Promise<void> {
    const { done, earlier } = point;
    if (settings.length > 0) await demandOwnSession(run, statement);
    await runBare(run, statement, {
      settings,
      earlier,
      onBegin: (indexes) => save(rowAfter(done, { checksum: checksums[done + 1] ?? "", indexes })),
      // With nothing done at all, the migration is simply pending again.
      onUndone: () => {
        const untouched = done === 0 && (!from?.unfinished || earlier);
        const before = step.direction === "forward" ? undefined : from;
        const restored = before && { ...before, unfinished: undefined };
        return save(untouched ? restored : rowAfter(done), [], cleaner);
      },
    });
    await save(rowAfter(done + 1), [], cleaner);
  }

  if (from?.unfinished) {
    // Checks that the row is unchanged. The table's version does not cover an unfinished row.
    await save(from);
    point = await resumePoint(run, job, from.unfinished);
  }
  const found = await findSettings(run, script.byHand ? statements : [], point.done);
  if (point.done === statements.length) return save(to);
  for (const stage of stagesAfter(script, point.done)) {
    await stillHeld();
    const done = point.done + statementsIn(stage).length;
    // Settings are reset after each transaction, so each stage repeats those made so far.
    const settings = found.filter((at) => at < point.done).flatMap((at) => statements[at] ?? []);
    await runStage(stage, {
      commit: (work) => save(rowAfter(done), [...settings, ...work]),
      runBare: (statement) => runAlone(statement, settings),
    });
    point = { done };
  }
}

/** The positions of the statements that change a setting. Refuses now what would fail halfway. */
async function findSettings(
  run: Run,
  statements: readonly ScriptStatement[],
  done: number,
): Promise<number[]> {
  const found: number[] = [];
  for (const [index, statement] of statements.entries()) {
    const node = await nodeOf(statement);
    if (setsSession(node)) found.push(index);
    const followsSetting = found.length > 0 && index >= done;
    if (followsSetting && refusesTransaction(node)) await demandOwnSession(run, statement);
  }
  return found;
}

async function demandOwnSession({ session }: Run, statement: ScriptStatement): Promise<void> {
  if (!(await session.isPooled())) return;
  const message =
    "behind a pooler, the SET before this statement would reach other clients instead. " +
    "Connect to the server directly, or remove the SET.";
  throw new Failure(new DatabaseError(message), { statement });
}
