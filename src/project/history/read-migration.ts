import type { Action } from "../../migrations/action";
import { readActions } from "../../migrations/read-actions";
import { readTextFile } from "../files/text-file";
import { locateProblems, throwOnErrors } from "../project-error";
import type { MigrationFile } from "./migration-files";

export interface Migration extends MigrationFile {
  readonly text: string;
  /** A SQL migration has none: it changes nothing that the models know. */
  readonly actions: readonly Action[];
  /** The names of the migrations that were squashed into this one. */
  readonly replaces: readonly string[];
}

/** Throws a `ProjectError` with all the mistakes in the file. */
export function readMigration(file: MigrationFile, text = readTextFile(file.path).text): Migration {
  if (file.kind === "sql") return { ...file, text, actions: [], replaces: [] };
  const { actions, replaces, problems } = readActions(text);
  throwOnErrors(locateProblems(file.path, text, problems));
  return { ...file, text, actions, replaces };
}
