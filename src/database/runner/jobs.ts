import { DatabaseError } from "../errors";
import { type HistoryStatus, recordedEntries } from "../history/compare-history";
import { recordNameOf } from "../history/match-records";
import { type Goal, stepsTo } from "../history/steps";
import type { Migration, Script, MigrationStep } from "../migration";
import type { RowState } from "./bookkeeping";

export interface JobOptions extends Goal {
  /** Only writes the records. */
  readonly fake?: boolean;
  /** The steps that the user confirmed. If the database now needs others, none is run. */
  readonly confirmed?: readonly MigrationStep[];
}

/** A step with its statements, and its row in the migrations table before and after. */
export interface Job {
  readonly step: MigrationStep;
  readonly script: Script;
  readonly from: RowState;
  readonly to: RowState;
  /** The record of the next later migration, where this one is applied out of order. */
  readonly successor?: string;
}

export interface LazyJob extends Omit<Job, "script"> {
  readonly script: () => Promise<Script>;
}

/** From this many steps on, each is planned while the one before runs, and not all beforehand. */
const LONG_RUN = 50;

export async function jobsFor(history: HistoryStatus, options: JobOptions): Promise<LazyJob[]> {
  const steps = stepsTo(history, options);
  const keyOf = ({ direction, migration }: MigrationStep): string =>
    `${direction} ${migration.name}`;
  const agreed = new Set((options.confirmed ?? steps).map(keyOf));
  if (!steps.every((step) => agreed.has(keyOf(step)))) {
    throw new DatabaseError("Another runner changed the database meanwhile. Review it again.");
  }
  const rows = new Map<Migration, RowState>();
  for (const { migration, record } of recordedEntries(history.entries)) {
    // By the time that a job runs, a renumbered record has its new name.
    rows.set(migration, { ...record, name: recordNameOf(migration) });
  }
  const applied = [...rows.keys()];
  const jobs: LazyJob[] = [];
  for (const step of steps) {
    const { migration, direction } = step;
    const name = recordNameOf(migration);
    const to = direction === "forward" ? { name, checksum: await migration.checksum() } : undefined;
    const later = applied.find((other) => other.number > migration.number && rows.has(other));
    const successor = later && recordNameOf(later);
    const plan = async (): Promise<Script> =>
      options.fake ? { stages: [] } : migration.script(direction);
    let planned: Promise<Script> | undefined;
    const script = (): Promise<Script> => (planned ??= plan());
    // Planning first lets a mistake in a later file stop everything, and prolongs no lock.
    if (!migration.generated || steps.length < LONG_RUN) await script();
    jobs.push({ step, script, from: rows.get(migration), to, successor });
    if (!to) rows.delete(migration);
  }
  return jobs;
}
