import type { Direction } from "../database/migration";
import type { Action } from "../migrations/action";
import { describeAction } from "../migrations/describe";
import { diff } from "../migrations/diff";
import { reverseRenames } from "../plan/identity";
import { NO_HINTS } from "../schema/hints";
import { type History, lastNumber, loadHistory } from "./history/history";
import type { Migration } from "./history/read-migration";
import { scriptOf } from "./history/runnable";
import type { Preview } from "./preview";
import type { Project } from "./project";
import { ProjectError } from "./project-error";

/** What one migration runs, without a database. */
export async function explainMigration(
  project: Project,
  number: number,
  direction: Direction = "forward",
): Promise<Preview> {
  const history = loadHistory(project);
  return previewOf(history, migrationNumbered(history, number), direction);
}

export async function previewOf(
  history: History,
  migration: Migration,
  direction: Direction,
): Promise<Preview> {
  const { fileName, path } = migration;
  const script = await scriptOf(history, migration, direction);
  const actions = direction === "forward" ? migration.actions : undoing(history, migration);
  return { fileName, path, direction, script, actions: actions.map(describeAction) };
}

function undoing(history: History, migration: Migration): readonly Action[] {
  if (migration.kind === "sql") return [];
  const { before, after, hints } = history.transitionOf(migration);
  return diff(after, before, { ...NO_HINTS, renames: reverseRenames(hints.renames) });
}

export function migrationNumbered(history: History, number: number): Migration {
  const found = history.migrations.find((migration) => migration.number === number);
  if (found) return found;
  const known =
    history.migrations.length === 0
      ? "This project has none yet."
      : `The last is ${lastNumber(history)}; \`tablewright list\` shows them all.`;
  throw new ProjectError(`There is no migration with the number ${number}. ${known}`);
}
