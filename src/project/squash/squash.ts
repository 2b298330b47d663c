import { join } from "node:path";
import { describeAction } from "../../migrations/describe";
import { migrationNumbered } from "../explain";
import { readTextFile, readTextFileIfPresent, removeFile, writeTextFile } from "../files/text-file";
import { type History, lastNumber, loadHistory } from "../history/history";
import {
  firstNumberOf,
  listMigrationFiles,
  type MigrationFile,
  newMigrationFile,
  squashedTitle,
} from "../history/migration-files";
import { type Migration, readMigration } from "../history/read-migration";
import { writeMigrationFile } from "../make/write-migration";
import { requireProject } from "../models-source";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { foldRun } from "./fold-run";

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

/**
 * Folds a run of generated migrations into one, and keeps the originals in `squashedDir`. Unless it
 * is a dry run, the caller holds the project's lock.
 */
export function squashMigrations(project: Project, options: SquashOptions = {}): Squashed {
  requireProject(project);
  const finished = finishInterrupted(project, options);
  if (finished) return finished;
  const history = loadHistory(project);
  const run = runOf(history, options);
  const [first, last] = [run[0], run.at(-1)];
  if (!first || !last || first === last) {
    throw new ProjectError(
      "There is nothing to squash: it takes two generated migrations in a row.",
    );
  }

  const { actions, text } = foldRun(history, run);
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

/** Completes an interrupted squash: removes originals that were archived but not yet deleted. */
function finishInterrupted(project: Project, { dryRun }: SquashOptions): Squashed | undefined {
  const { files } = listMigrationFiles(project.migrationsDir);
  for (const file of files.filter((one) => firstNumberOf(one) < one.number)) {
    const { replaces, actions } = readMigration(file);
    const left = files.filter(({ name }) => replaces.includes(name));
    const isKept = ({ name, path }: MigrationFile): boolean =>
      readTextFileIfPresent(keptPath(project, name))?.text === readTextFile(path).text;
    if (left.length === 0 || !left.every(isKept)) continue;
    if (!dryRun) for (const { path } of left) removeFile(path);
    const replaced = replaces.map((name) => `${name}.edn`);
    return { path: file.path, replaced, actions: actions.map(describeAction) };
  }
  return undefined;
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

function keptPath({ squashedDir }: Project, name: string): string {
  return join(squashedDir, `${name}.edn`);
}

function keepOriginal(project: Project, { name, path }: Migration): void {
  const { text, format } = readTextFile(path);
  writeTextFile(keptPath(project, name), text, { format });
}
