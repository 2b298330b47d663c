// Migrating a database on which `push` has already applied some of a migration's hints.
import type { Session } from "../../database/connection/session";
import {
  type PushedHints,
  readPushedHints,
  writePushedHintsSql,
} from "../../database/history/pushed-hints";
import type { Migration, MigrationStep } from "../../database/migration";
import type { Transition } from "../../migrations/migration";
import { readModels } from "../../models/read-models";
import { readTextFileIfPresent } from "../files/text-file";
import { asRunnable, migrationsTablePath, type RunnableMigration } from "../history/runnable";
import type { Project } from "../project";
import { problemWithFile, ProjectError } from "../project-error";
import {
  isOnSame,
  isSameHint,
  type RepeatableHint,
  repeatableHints,
} from "../push/repeatable-hints";
import { entriesIn } from "./applied-state";

/** A migration of which a push has applied some hints (`spent`). */
export interface PartlyPushed {
  readonly migration: RunnableMigration;
  readonly transition: Transition;
  readonly spent: readonly RepeatableHint[];
  readonly unspent: readonly RepeatableHint[];
}

export function partlyPushed(pending: readonly Migration[], pushed: PushedHints): PartlyPushed[] {
  if (pushed.hints.length === 0) return [];
  // A pushed hint belongs to the first migration that has it. In a later one it is a new hint.
  let open = pushed.hints;
  return pending.map(asRunnable).flatMap((migration) => {
    if (!migration.generated) return [];
    const hints = hintsOf(migration);
    const spent = hints.filter((hint) => open.some((old) => isOnSame(old, hint)));
    open = open.filter((old) => !spent.some((hint) => isOnSame(old, hint)));
    const unspent = hints.filter((hint) => !spent.includes(hint));
    return spent.length > 0
      ? { migration, transition: transitionOf(migration), spent, unspent }
      : [];
  });
}

function transitionOf(runnable: RunnableMigration): Transition {
  const { history, migration } = runnable.load();
  return history.transitionOf(migration);
}

function hintsOf(migration: RunnableMigration): RepeatableHint[] {
  const { hints, after } = transitionOf(migration);
  return repeatableHints(hints, after);
}

export async function pendingIn(
  project: Project,
  session: Session,
  migrations: readonly RunnableMigration[],
): Promise<Migration[]> {
  const entries = await entriesIn(project, session, migrations);
  return entries.filter(({ applied }) => !applied).map(({ migration }) => migration);
}

/** Running such a migration would apply a hint twice, and only recording it may skip another. */
export function refusePushedHints(
  steps: readonly MigrationStep[],
  pushed: PushedHints,
  fake = false,
): void {
  const forward = steps.flatMap(({ migration, direction }) =>
    direction === "forward" ? migration : [],
  );
  const all = partlyPushed(forward, pushed);
  const found = all.find(({ unspent }) => !fake || unspent.length > 0);
  if (!found) return;
  const { migration, spent, unspent } = found;
  const labels = (hints: readonly RepeatableHint[]): string =>
    [...new Set(hints.map(({ label }) => label))].join(", ");
  const record = `\`tablewright migrate --fake --number ${migration.number}\``;
  const run = "`tablewright migrate --repeat-hints`";
  const other = pushed.hints.find((old) =>
    spent.some((hint) => isOnSame(old, hint) && !isSameHint(old, hint)),
  );
  // Recording must not skip a migration that changes rows in a way that no push has done.
  const unpushed = forward.filter(
    (one) =>
      !one.generated ||
      (hintsOf(asRunnable(one)).length > 0 && !all.some((some) => some.migration === one)),
  );
  const earlier = unpushed.findLast(({ number }) => number < migration.number);
  const message = [
    other
      ? `A push has applied another :migrate hint in this database (${other.before}: ` +
        `${other.effect}), and this migration's would act on its result, so nothing was done. ` +
        `If it is meant to, run ${run}. Go on as follows only if the push stands in for it.`
      : `A push has already applied this migration's :migrate hint to ${labels(spent)} in this ` +
        "database. Running it would change the data a second time, so nothing was done.",
    earlier &&
      `First apply what no push has done, with \`tablewright migrate --number ${earlier.number}\`.`,
    unspent.length > 0
      ? `Its hint on ${labels(unspent)} is still to do: push again, then record it with ${record}.`
      : `Record it as applied with ${record}. If that finds differences, push again first.`,
    !other && `If you do mean the hint again, run ${run}.`,
  ];
  // The editor's button records all that is pending.
  const whenAllPushed = other || unpushed.length > 0 ? "pushed-hint" : "already-pushed";
  const code = unspent.length > 0 ? "partly-pushed" : whenAllPushed;
  const text = message.filter(Boolean).join(" ");
  throw new ProjectError([problemWithFile(migration.file.path, code, text)]);
}

/** Keeps only the pushed hints that a pending migration or the models still have. */
export async function forgetRecordedHints(
  project: Project,
  session: Session,
  migrations: readonly RunnableMigration[],
  done: readonly MigrationStep[],
): Promise<void> {
  const pushed = await readPushedHints(session, migrationsTablePath(project));
  const spentIn = (some: readonly Migration[]): RepeatableHint[] =>
    partlyPushed(some, pushed).flatMap(({ spent }) => spent);
  const models = readModels(readTextFileIfPresent(project.modelsFile)?.text ?? "");
  const recorded = spentIn(done.map(({ migration }) => migration));
  const waiting = [
    ...spentIn(await pendingIn(project, session, migrations)),
    ...repeatableHints(models.hints, models.schema),
  ];
  const kept = pushed.hints.filter(
    (old) =>
      waiting.some((hint) => isOnSame(old, hint)) && !recorded.some((hint) => isOnSame(old, hint)),
  );
  if (kept.length < pushed.hints.length) await session.batch(writePushedHintsSql(pushed, kept));
}
