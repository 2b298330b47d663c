import { join } from "node:path";
import { describeAction } from "../../migrations/describe";
import { diff } from "../../migrations/diff";
import { planMigration } from "../../plan/plan";
import { migrationNumbered } from "../explain";
import { readTextFile, removeFile, writeTextFile } from "../files/text-file";
import { type History, lastNumber, loadHistory } from "../history/history";
import { firstNumberOf, newMigrationFile, squashedTitle } from "../history/migration-files";
import type { Migration } from "../history/read-migration";
import { migrationText } from "../make/migration-text";
import { writeMigrationFile } from "../make/write-migration";
import { requireProject } from "../models-source";
import type { Project } from "../project";
import { isError, ProjectError } from "../project-error";
import { foldHints } from "./fold-hints";

export interface SquashOptions {
  /** The default is the start of the run of generated migrations that ends at `to`. */
  readonly from?: number;
  /** The default is the last generated migration. */
  readonly to?: number;
  readonly dryRun?: boolean;
}

export interface Squashed {
  readonly path: string;
  readonly replaced: readonly string[];
  readonly actions: readonly string[];
}

/** Folds a run of generated migrations into one, and keeps the originals in `squashedDir`. */
export function squashMigrations(project: Project, options: SquashOptions = {}): Squashed {
  requireProject(project);
  const history = loadHistory(project);
  const run = runOf(history, options);
  const [first, last] = [run[0], run.at(-1)];
  if (!first || !last || first === last) {
    throw new ProjectError(
      "There is nothing to squash: it takes two generated migrations in a row.",
    );
  }

  const { before } = history.transitionOf(first);
  const { after } = history.transitionOf(last);
  const actions = diff(before, after, foldHints(history, run));
  const names = run.map(({ name }) => name);
  const { text, transition } = migrationText({ before, after, actions }, names);
  const obstacle = planMigration(before, transition.after, transition.hints).problems.find(isError);
  if (obstacle) throw new ProjectError(`These cannot be one migration. ${obstacle.message}`);

  const title = squashedTitle(firstNumberOf(first));
  const file = newMigrationFile(project.migrationsDir, last.number, title, "generated");
  if (!options.dryRun) {
    // In this order, a crash at any point loses nothing.
    for (const migration of run) keepOriginal(project, migration);
    writeMigrationFile(file, text);
    for (const { path } of run) removeFile(path);
  }
  const replaced = run.map(({ fileName }) => fileName);
  return { path: file.path, replaced, actions: actions.map(describeAction) };
}

function runOf(history: History, { from, to }: SquashOptions): Migration[] {
  const { migrations } = history;
  for (const number of [from, to]) if (number !== undefined) migrationNumbered(history, number);
  const end = to ?? migrations.findLast(({ kind }) => kind === "generated")?.number;
  const upToEnd = migrations.filter(({ number }) => number <= (end ?? lastNumber(history)));
  const lastByHand = upToEnd.findLast(({ kind }) => kind === "sql");
  const start = from ?? (lastByHand?.number ?? 0) + 1;
  if (lastByHand && lastByHand.number >= start) {
    throw new ProjectError(
      `${lastByHand.fileName} is written by hand, and only generated migrations can be squashed. ` +
        "Choose a run before it or after it with --from and --to.",
    );
  }
  return upToEnd.filter(({ number }) => number >= start);
}

function keepOriginal({ squashedDir }: Project, { name, path }: Migration): void {
  const { text, format } = readTextFile(path);
  writeTextFile(join(squashedDir, `${name}.edn`), text, { format });
}
