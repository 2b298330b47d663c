import { dirname } from "node:path";
import { byteLength } from "../../schema/names";
import { writeTextFile } from "../files/text-file";
import { listMigrationFiles, type MigrationFile } from "../history/migration-files";
import type { Project } from "../project";
import { problemWithFile, ProjectError } from "../project-error";

/** Leaves room for the number, the extension and a temporary suffix in a file name of 255 bytes. */
const MAX_TITLE_BYTES = 200;

/** Makes a name that a user typed fit for a file on every system. */
export function titleFromName(name: string): string {
  const title = name
    .trim()
    .normalize("NFC")
    .replace(/[-\s]+/g, "_");
  if (!/^[\p{L}\p{M}\p{N}_]+$/u.test(title)) {
    throw new ProjectError(
      "A migration's name is made of letters, digits, spaces, - and _, such as add_first_rows.",
    );
  }
  if (byteLength(title) > MAX_TITLE_BYTES) {
    throw new ProjectError(`A migration's name may have ${MAX_TITLE_BYTES} bytes. Shorten it.`);
  }
  return title;
}

/** Adds a migration at the end of the history. */
export function writeMigration(project: Project, file: MigrationFile, text: string): void {
  // Questions take time, in which a branch may have been switched.
  const last = listMigrationFiles(project.migrationsDir).files.at(-1);
  if ((last?.number ?? 0) !== file.number - 1) {
    const message = "The migrations changed in the meantime, so nothing was written. Try again.";
    throw new ProjectError([problemWithFile(project.migrationsDir, "changed-on-disk", message)]);
  }
  writeMigrationFile(file, text);
}

/** Automigrate reads every file in the folder, so not even a temporary one is put there. */
export function writeMigrationFile({ path }: MigrationFile, text: string): void {
  writeTextFile(path, text, { stagingDir: dirname(dirname(path)) });
}
