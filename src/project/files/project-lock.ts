// Lets only one command at a time change a project's models and migrations.
import { readdirSync, rmdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { lockFolder } from "../../database/embedded/folder-lock";
import { codeOf } from "../../database/errors";
import type { Project } from "../project";
import { problemWithFile, ProjectError } from "../project-error";
import { onDisk } from "./file-errors";
import { isFolder, readTextFileIfPresent } from "./text-file";

const PATIENCE_MS = 30_000;
const EXPIRY_MS = 120_000;

/**
 * Releases the lock while `wait` waits for a person or a database, and takes it again. Throws if
 * the models or the migrations were changed in that time.
 */
export type Unlocked = <T>(wait: () => Promise<T>) => Promise<T>;

/** Runs `work`, which reads and writes the project's files, under the lock. Not reentrant. */
export async function withProjectLock<T>(
  project: Project,
  work: (unlocked: Unlocked) => T | Promise<T>,
): Promise<T> {
  const folder = dirname(project.modelsFile);
  const missing = missingFolders(folder);
  let release = await lockProject(folder);
  try {
    return await work(async (wait) => {
      const before = stateOf(project);
      release();
      const result = await wait();
      release = await lockProject(folder);
      if (stateOf(project) === before) return result;
      const message =
        "The models or the migrations changed in the meantime, so nothing was written. Try again.";
      throw new ProjectError([problemWithFile(project.modelsFile, "changed-on-disk", message)]);
    });
  } finally {
    release();
    missing.forEach(removeIfEmpty);
  }
}

/** The lock lies beside the models, since Automigrate reads every file among the migrations. */
async function lockProject(folder: string): Promise<() => void> {
  try {
    return await lockFolder({
      folder,
      prefix: ".tablewright-lock-",
      patienceMs: PATIENCE_MS,
      expiryMs: EXPIRY_MS,
      busy: (processId, file) =>
        new ProjectError(
          `Another window or command (process ${processId}) is changing this project, so nothing ` +
            `was written. Try again when it is done. If none is running, delete ${file}.`,
        ),
    });
  } catch (error) {
    if (codeOf(error) === "") throw error;
    // A read-only folder cannot hold the lock file, but still allows a run that changes nothing. If
    // the command does write, that write reports the error.
    return () => undefined;
  }
}

function stateOf({ modelsFile, migrationsDir }: Project): string {
  const migrations = onDisk("read", migrationsDir, () =>
    (isFolder(migrationsDir) ? readdirSync(migrationsDir) : [])
      .filter((name) => /^\d.*\.(edn|sql)$/i.test(name))
      .map((name) => {
        const file = statSync(join(migrationsDir, name), { throwIfNoEntry: false });
        return [name, file?.size, file?.mtimeMs];
      }),
  );
  return JSON.stringify([readTextFileIfPresent(modelsFile)?.text, migrations]);
}

/** The folders that taking the lock creates, innermost first. */
function missingFolders(folder: string): string[] {
  const parent = dirname(folder);
  return isFolder(folder) || parent === folder ? [] : [folder, ...missingFolders(parent)];
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // The folder is not empty, because the command wrote into it.
  }
}
