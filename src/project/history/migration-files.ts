import { readdirSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../../schema/names";
import { onDisk } from "../files/file-errors";
import { isFile, isFolder } from "../files/text-file";
import { type FileProblem, problemWithFile } from "../project-error";

export interface MigrationFile {
  readonly number: number;
  /** The file's name without its extension, as in the migrations table. */
  readonly name: string;
  readonly fileName: string;
  readonly path: string;
  readonly kind: "generated" | "sql";
}

const MIGRATION = /^((\d{1,15})_.+)\.(edn|sql)$/i;
const STRAY = /^[.#]|~$|\.(bak|backup|old|orig|rej|save|sw[a-p]|te?mp)$|:Zone\.Identifier$/i;
const LOOKS_LIKE_MIGRATION = /^\d+[-_ ]|\.(edn|sql)$/i;

/** The migrations in a folder by number, without opening them. A missing folder has none. */
export function listMigrationFiles(folder: string): {
  files: MigrationFile[];
  problems: FileProblem[];
} {
  const files: MigrationFile[] = [];
  const problems: FileProblem[] = [];
  if (isFile(folder)) {
    const message = "This is a file, but it must be the folder that holds the migrations.";
    problems.push(problemWithFile(folder, "not-a-folder", message));
  }
  const fileNames = isFolder(folder) ? onDisk("read", folder, () => readdirSync(folder)) : [];
  for (const fileName of fileNames.filter((one) => !STRAY.test(one))) {
    const file = migrationFileAt(folder, fileName);
    if (file && file.number > 0) files.push(file);
    else if (LOOKS_LIKE_MIGRATION.test(fileName)) {
      const message =
        "This looks like a migration, but is not named like one. Name it NNNN_name.edn or " +
        "NNNN_name.sql, counting from 0001, or move it out of this folder.";
      problems.push(problemWithFile(join(folder, fileName), "migration-name", message));
    }
  }
  files.sort((left, right) => left.number - right.number || compareText(left.name, right.name));
  return { files, problems };
}

/** What a file's name says, if it is a migration's. */
export function migrationFileAt(folder: string, fileName: string): MigrationFile | undefined {
  const [, name, number, extension] = MIGRATION.exec(fileName) ?? [];
  if (name === undefined) return undefined;
  return {
    number: Number(number),
    // macOS may list an accent as two characters, which must not make it another migration.
    name: name.normalize("NFC"),
    fileName,
    path: join(folder, fileName),
    kind: extension?.toLowerCase() === "sql" ? "sql" : "generated",
  };
}

export function newMigrationFile(
  folder: string,
  number: number,
  title: string,
  kind: MigrationFile["kind"],
): MigrationFile {
  const name = `${String(number).padStart(4, "0")}_${title}`;
  const fileName = `${name}.${kind === "sql" ? "sql" : "edn"}`;
  return { number, name, fileName, path: join(folder, fileName), kind };
}

export function titleOf({ name }: MigrationFile): string {
  return name.slice(name.indexOf("_") + 1);
}

export function squashedTitle(from: number): string {
  return `squashed_from_${String(from).padStart(4, "0")}`;
}

/** A squashed migration holds every number from this one to its own. */
export function firstNumberOf(file: MigrationFile): number {
  return Number(/^\d+_squashed_from_(\d+)$/.exec(file.name)?.[1] ?? file.number);
}

/** The pairs of sorted files that have the same number. */
export function numberClashes<File extends MigrationFile>(files: readonly File[]): [File, File][] {
  return files.flatMap((file, index) => {
    const first = firstNumberOf(file);
    let start = index;
    while ((files[start - 1]?.number ?? 0) >= first && start > 0) start--;
    return files.slice(start, index).map((other): [File, File] => [other, file]);
  });
}

export function duplicateNumbers(files: readonly MigrationFile[]): FileProblem[] {
  return numberClashes(files).map(([other, file]) => {
    const message =
      `${other.fileName} has the number ${other.number} too. If they come from two branches, ` +
      "run `tablewright rebase`.";
    return problemWithFile(file.path, "duplicate-number", message);
  });
}
