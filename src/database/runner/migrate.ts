import { NEW_DATABASE } from "../../plan/safeguard";
import { statementsOf } from "../../plan/stage";
import type { Session } from "../connection/session";
import { ConnectionError, DatabaseError } from "../errors";
import { compareHistory } from "../history/compare-history";
import { findTable } from "../history/migrations-table";
import type { Migration, MigrationStep } from "../migration";
import { refreshSql, type RowState, setUpSql, versionOf } from "./bookkeeping";
import { type Job, type JobOptions, jobsFor, type LazyJob } from "./jobs";
import { awaitRecords } from "./lock";
import { explainFailure, MigrationError } from "./migration-error";
import { writeTable } from "./repair";
import { inDefaultSchema, type Run, type RunOptions, startRun } from "./run";
import { runJob } from "./run-job";
import { Failure, Overtaken } from "./transaction";

export type RunnerOptions = RunOptions & JobOptions;

/** Tells a plan that its tables hold only what the history has just put there. */
export const IN_NEW_DATABASE = `SET LOCAL ${NEW_DATABASE} = on`;

/** No right to write, or a server that only reads. */
const CANNOT_WRITE = ["42501", "25006"];
/** Far more than racing runners cause, since each lost race means that another made progress. */
const MOST_FRUITLESS_ROUNDS = 5;

/** Brings the database to the goal, and returns the steps that this runner itself took. */
export async function migrate(
  session: Session,
  migrations: readonly Migration[],
  options: RunnerOptions = {},
): Promise<MigrationStep[]> {
  const taken: MigrationStep[] = [];
  try {
    return await takeSteps(session, migrations, options, taken);
  } catch (error) {
    if (!(error instanceof ConnectionError)) throw error;
    const state = `No migration was under way.${earlierSteps(taken)}`;
    throw new ConnectionError(error.kind, `${error.message}\n${state}`);
  }
}

async function takeSteps(
  session: Session,
  migrations: readonly Migration[],
  options: RunnerOptions,
  taken: MigrationStep[],
): Promise<MigrationStep[]> {
  let run = await startRun(session, options);
  let previous = "";
  let fruitless = 0;
  for (;;) {
    const records = await awaitRecords(run);
    if (previous === "" && records.length === 0)
      run = { ...run, settings: [...run.settings, IN_NEW_DATABASE] };
    const history = await compareHistory(migrations, records);
    const jobs = await jobsFor(history, options);
    const reading = JSON.stringify(records);
    fruitless = reading === previous ? fruitless + 1 : 0;
    previous = reading;
    if (fruitless > MOST_FRUITLESS_ROUNDS) {
      throw new DatabaseError(
        `The record of ${jobs[0]?.step.migration.name} cannot be written, so it was rolled ` +
          "back. A migration must not write to the migrations table itself.",
      );
    }
    const refresh = refreshSql(run.table, history);
    if (jobs.length === 0) {
      if (refresh.length > 0) await writeTable(run, refresh).catch(passOverReadOnly);
      return taken;
    }
    let placed = await inDefaultSchema(run, options, records);
    if (refresh.length > 0 || setUpSql(placed.table).length > 0) {
      await writeTable(placed, refresh);
      const table = await findTable(session, placed.table.path);
      [run, placed] = [
        { ...run, table },
        { ...placed, table },
      ];
    }
    if (await runJobs(placed, jobs, versionOf(records), taken)) return taken;
  }
}

/** Adding checksums to Automigrate's records is no reason to fail when there is nothing to do. */
function passOverReadOnly(error: unknown): void {
  if (!(error instanceof MigrationError && CANNOT_WRITE.includes(error.reason?.code ?? ""))) {
    throw error;
  }
}

/** Gives false if the migrations table must be read again before going on. */
async function runJobs(
  run: Run,
  jobs: readonly LazyJob[],
  firstVersion: string,
  taken: MigrationStep[],
): Promise<boolean> {
  let version = firstVersion;
  for (const [index, lazy] of jobs.entries()) {
    const job = { ...lazy, script: await lazy.script() };
    const { step, script } = job;
    let row = job.from;
    let started = false;
    const onStart = (): void => {
      if (!started) run.report({ kind: "started", step });
      started = true;
      // Plan the next job while the server works. An error is raised again when that job runs.
      setImmediate(() => void jobs[index + 1]?.script().catch(() => {}));
    };
    try {
      version = await runJob(run, job, version, { onStart, onSaved: (saved) => (row = saved) });
    } catch (error) {
      if (error instanceof Overtaken) return false;
      if (!(error instanceof Failure)) throw error;
      throw explainFailure(error, stateAfter(error, job, row, taken), step);
    }
    if (script.absent) {
      const message = `${step.migration.name} has no backward part, so what it did stays in the database.`;
      run.report({ kind: "warning", message });
    }
    taken.push(step);
    run.report({ kind: "finished", step });
  }
  return true;
}

function earlierSteps(taken: readonly MigrationStep[]): string {
  const last = taken.at(-1);
  const verb = last?.direction === "backward" ? "reverted" : "applied";
  return last ? ` Those up to ${last.migration.name} stay ${verb}.` : "";
}

function stateAfter(
  failure: Failure,
  job: Job,
  row: RowState,
  taken: readonly MigrationStep[],
): string {
  const { name } = job.step.migration;
  const earlier = earlierSteps(taken);
  if (failure.facts.inDoubt) {
    return `It committed wholly, with its record, or not at all: \`tablewright list\` shows which.${earlier}`;
  }
  if (row?.unfinished?.direction === job.step.direction) {
    return (
      `${name} is unfinished: ${row.unfinished.done} of its ${statementsOf(job.script).length} ` +
      `statements are committed. Migrating again resumes it.${earlier}`
    );
  }
  const attempt = job.step.direction === "forward" ? name : `reverting ${name}`;
  return `It was rolled back: the database is as it was before ${attempt}.${earlier}`;
}
