import { compareText } from "../../schema/names";
import { type Unlocked, withProjectLock } from "../files/project-lock";
import { readMigrations } from "../history/history";
import {
  duplicateNumbers,
  newMigrationFile,
  numberClashes,
  titleOf,
} from "../history/migration-files";
import { requireProject } from "../models-source";
import type { Project } from "../project";
import { problemWithFile, throwOnErrors } from "../project-error";
import { chooseMoved, type RebaseChoice } from "./choose-moved";
import { conflictsOf } from "./conflicts";
import { finishMoves, type Move, moveAll, readJournal, removeJournal } from "./journal";

export interface Rebased {
  /** Empty if nothing had to move. */
  readonly moves: readonly Move[];
  /** Ends the sentence "They move because …". */
  readonly reason?: string;
}

export interface RebaseOptions extends RebaseChoice {
  readonly dryRun?: boolean;
}

/** Puts one branch's migrations after the other's. Only their numbers change. */
export async function rebaseMigrations(
  project: Project,
  options: RebaseOptions = {},
): Promise<Rebased> {
  requireProject(project);
  if (options.dryRun) return rebase(project, options, (wait) => wait());
  return withProjectLock(project, (unlocked) => rebase(project, options, unlocked));
}

async function rebase(
  project: Project,
  options: RebaseOptions,
  unlocked: Unlocked,
): Promise<Rebased> {
  const migrations = readMigrations(project);
  const hasClashes = numberClashes(migrations).length > 0;
  const journal = readJournal(project);
  // Ignore a journal with no move done, and a completed one if a later merge brought new clashes.
  if (journal && journal.done > 0 && (journal.done < journal.moves.length || !hasClashes)) {
    if (!options.dryRun) finishMoves(project, journal);
    const moves = journal.moves.toSorted((left, right) => compareText(left.to, right.to));
    return { moves, reason: "an interrupted rebase had begun to move them" };
  }
  if (journal && !options.dryRun) removeJournal(project);
  const isChosen = options.move?.length || options.onto !== undefined;
  if (!isChosen && !hasClashes) return { moves: [] };

  const { applied } = options;
  const choice = { ...options, applied: applied && (() => unlocked(applied)) };
  const { moved, reason } = await chooseMoved(project.migrationsDir, migrations, choice);
  const staying = migrations.filter((migration) => !moved.includes(migration));
  const last = staying.at(-1)?.number ?? 0;
  const renumbered = moved
    .map((old, index) => {
      const file = newMigrationFile(
        project.migrationsDir,
        last + index + 1,
        titleOf(old),
        old.kind,
      );
      return { old, file };
    })
    .filter(({ old, file }) => old.number !== file.number);

  const message =
    "A squashed migration cannot be renumbered. Name the other branch's migrations to move them.";
  throwOnErrors([
    ...duplicateNumbers(staying),
    ...renumbered
      .filter(({ old }) => old.replaces.length > 0)
      .map(({ old }) => problemWithFile(old.path, "conflict", message)),
  ]);
  throwOnErrors(conflictsOf(staying, moved));

  const moves = renumbered.map(({ old, file }) => ({ from: old.path, to: file.path }));
  if (!options.dryRun && moves.length > 0) moveAll(project, moves);
  return { moves, reason };
}
