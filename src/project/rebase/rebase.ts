import { moveFile } from "../files/text-file";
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

export interface Rebased {
  /** Paths before and after. There are none where nothing had to move. */
  readonly moves: readonly { readonly from: string; readonly to: string }[];
  /** Why those moved, to end the sentence "They move because …". */
  readonly reason?: string;
}

/** Puts one branch's migrations after the other's. Only their numbers change. */
export async function rebaseMigrations(
  project: Project,
  options: RebaseChoice & { readonly dryRun?: boolean } = {},
): Promise<Rebased> {
  requireProject(project);
  const migrations = readMigrations(project);
  const isChosen = options.move?.length || options.onto !== undefined;
  if (!isChosen && numberClashes(migrations).length === 0) return { moves: [] };

  const { moved, reason } = await chooseMoved(project.migrationsDir, migrations, options);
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
  if (!options.dryRun) moveAll(moves);
  return { moves, reason };
}

/** Two migrations may share a title, so a file moves only once its new name is free. */
function moveAll(moves: Rebased["moves"]): void {
  const next = moves.findLast(({ to }) => !moves.some(({ from }) => from === to));
  if (!next) return;
  moveFile(next.from, next.to);
  moveAll(moves.filter((move) => move !== next));
}
