import type { Stage } from "../../plan/stage";
import { withSession } from "../connection/open-session";
import type { Session } from "../connection/session";
import { compareHistory } from "../history/compare-history";
import { findDefaultSchema } from "../history/default-schema";
import { DEFAULT_MIGRATIONS_TABLE } from "../history/migrations-table";
import { setPathSql } from "../history/search-path";
import { stepsTo } from "../history/steps";
import type { Migration, Script } from "../migration";
import { IN_NEW_DATABASE, migrate } from "../runner/migrate";
import { buildDirectly } from "./build-directly";
import { compareFacts, type Facts } from "./catalog-facts";
import {
  factsOf,
  type RehearsalState,
  reportDifferences,
  reportError,
  withRoles,
} from "./rehearsal-state";

export interface Rehearsal {
  /** `incomplete` is no pass: nothing was found wrong, but not everything could be run. */
  readonly outcome: "passed" | "failed" | "incomplete";
  readonly problems: readonly string[];
  readonly notRun: readonly string[];
  /** Remarks that are not problems. */
  readonly notes: readonly string[];
}

export interface RehearsalOptions {
  /** Objects that a SQL migration may leave different from how `direct` builds them. */
  readonly leftovers?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (message: string) => void;
}

/** Runs the history on a throw-away database. `direct` builds the models in an empty one. */
export async function rehearse(
  migrations: readonly Migration[],
  direct: readonly Stage[],
  { signal, onProgress, leftovers }: RehearsalOptions = {},
): Promise<Rehearsal> {
  // Mistakes in the files are found before the costly start.
  stepsTo(await compareHistory(migrations, []));
  return withSession({ kind: "embedded" }, { signal, onWait: onProgress }, (session) =>
    rehearseOn(session, migrations, direct, onProgress, leftovers),
  );
}

/** Like `rehearse`, on a session with any empty database. */
export async function rehearseOn(
  session: Session,
  migrations: readonly Migration[],
  direct: readonly Stage[],
  onProgress: (message: string) => void = () => {},
  leftovers: readonly string[] = [],
): Promise<Rehearsal> {
  // The direct build and the catalog's names must not depend on a schema named like the role either.
  const { setting } = await findDefaultSchema(session, {
    migrationsTable: DEFAULT_MIGRATIONS_TABLE,
  });
  await session.query(setPathSql(setting, "session"));
  const state: RehearsalState = { session, problems: [], notRun: [], notes: [] };
  const goTo = (number?: number): Promise<unknown> =>
    withRoles(state, () => migrate(session, migrations, { number, settings: [IN_NEW_DATABASE] }));
  async function phase<Result>(
    doing: string,
    work: () => Promise<Result>,
  ): Promise<Result | undefined> {
    onProgress(`${doing}...`);
    return work().catch((error: unknown) => void reportError(state, doing, error));
  }

  const byHand = await writtenByHand(migrations);
  const empty = await factsOf(state);
  const scripts = byHand.map(({ script }) => script);
  const models = await phase("Building the models", () => buildDirectly(state, direct, scripts));
  const forward = await phase("Migrating forward", () => goForward(state, goTo, byHand));
  if (forward) {
    if (models) compareWithModels(state, forward, models, leftovers);
    if (await phase("Migrating backward", () => goBackward(state, goTo, forward.changes, empty))) {
      await phase("Migrating forward again", async () => {
        await goTo();
        const differences = compareFacts(await factsOf(state), forward.facts);
        reportDifferences(state, "After the second time forward", differences);
      });
    }
  }
  const { problems, notRun, notes } = state;
  const passes = notRun.length > 0 ? "incomplete" : "passed";
  return { outcome: problems.length > 0 ? "failed" : passes, problems, notRun, notes };
}

type GoTo = (number?: number) => Promise<unknown>;

interface HandWritten {
  readonly migration: Migration;
  readonly script: Script;
  /** The number of the migration before it. */
  readonly previous: number;
}

/** The catalog before a SQL migration and the objects that it changed, found only by running it. */
interface HandChange extends HandWritten {
  readonly before: Facts;
  readonly objects: readonly string[];
}

interface Forward {
  readonly facts: Facts;
  readonly changes: readonly HandChange[];
}

async function writtenByHand(migrations: readonly Migration[]): Promise<HandWritten[]> {
  const found: HandWritten[] = [];
  let previous = 0;
  for (const migration of migrations.toSorted((a, b) => a.number - b.number)) {
    const script = await migration.script("forward");
    if (script.byHand) found.push({ migration, script, previous });
    previous = migration.number;
  }
  return found;
}

async function goForward(
  state: RehearsalState,
  goTo: GoTo,
  byHand: readonly HandWritten[],
): Promise<Forward> {
  const changes: HandChange[] = [];
  for (const written of byHand) {
    await goTo(written.previous);
    const before = await factsOf(state);
    await goTo(written.migration.number);
    const objects = compareFacts(await factsOf(state), before).map(({ object }) => object);
    changes.push({ ...written, before, objects });
  }
  await goTo();
  return { facts: await factsOf(state), changes };
}

/** A migration written by hand may add to the models, but not contradict them. */
function compareWithModels(
  state: RehearsalState,
  { facts, changes }: Forward,
  models: Facts,
  leftovers: readonly string[],
): void {
  const differences = compareFacts(facts, models);
  const extra = new Set(
    differences.filter(({ expected }) => expected === undefined).map(({ object }) => object),
  );
  const explained = new Set(
    leftovers.filter((object) => changes.some(({ objects }) => objects.includes(object))),
  );
  for (const { migration, objects } of changes) {
    const added = objects.filter((object) => extra.has(object));
    added.forEach((object) => explained.add(object));
    if (added.length === 0) continue;
    state.notes.push(`${migration.name} makes what the models do not have: ${added.join(", ")}.`);
  }
  const unexplained = differences.filter(({ object }) => !explained.has(object));
  reportDifferences(state, "Compared with the models", unexplained);
}

/** Reverts the history. Returns whether it is worth migrating forward a second time. */
async function goBackward(
  state: RehearsalState,
  goTo: GoTo,
  changes: readonly HandChange[],
  empty: Facts,
): Promise<boolean> {
  for (const { migration, previous, before, objects } of changes.toReversed()) {
    const { name, number } = migration;
    await goTo(number);
    if ((await migration.script("backward")).absent) {
      if (objects.length > 0) {
        state.notRun.push(`Reverting ${name} and all before it: it has no backward part.`);
        return true;
      }
      state.notes.push(`${name} has no backward part, so reverting it leaves its rows.`);
    }
    await goTo(previous);
    const differences = compareFacts(await factsOf(state), before);
    reportDifferences(state, `After reverting ${name}`, differences);
    if (differences.length > 0) return false;
  }
  await goTo(0);
  const left = compareFacts(await factsOf(state), empty);
  reportDifferences(state, "After reverting everything", left);
  return left.length === 0;
}
