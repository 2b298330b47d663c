import { existsSync } from "node:fs";
import { withSession } from "../../database/connection/open-session";
import {
  type Introspection,
  type LeftOut,
  introspect,
} from "../../database/introspection/introspect";
import { migrationTitle } from "../../migrations/describe";
import type { ModelsFile } from "../../models/models-file";
import { printModels } from "../../models/print-models";
import { readModels } from "../../models/read-models";
import { LISTS, objectsOf, TOP_LEVEL_KINDS } from "../../schema/kinds";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import type { Connection } from "../connections/connection";
import { withProjectLock } from "../files/project-lock";
import { readTextFile, writeTextFile } from "../files/text-file";
import { listMigrationFiles, newMigrationFile } from "../history/migration-files";
import { migrationText } from "../make/migration-text";
import { pendingChanges } from "../make/pending-changes";
import { writeMigration } from "../make/write-migration";
import { type Watching, sessionOptions } from "../migrate/progress";
import type { Project } from "../project";
import {
  type FileProblem,
  locateProblems,
  problemsOf,
  problemWithFile,
  ProjectError,
  throwOnErrors,
} from "../project-error";
import { isAboutExpression, withAcceptedExpressions } from "./accepted-expressions";
import { exclusionsOf } from "./exclusions";
import { introspectFile } from "./read-source-file";

export type ImportSource = { readonly connection: Connection } | { readonly file: string };

export interface Imported {
  /** Such as `12 tables, 2 views and 1 function`. */
  readonly summary: string;
  /** The path of the first migration. There is none while the models have `problems`. */
  readonly migration?: string;
  readonly unmodelled: readonly LeftOut[];
  readonly ignored: readonly LeftOut[];
  /** Warnings about the file that was imported. */
  readonly warnings: readonly FileProblem[];
  /** Problems in the new models that the user must resolve. */
  readonly problems: readonly FileProblem[];
}

/** Writes the models file and a first migration. It changes no database, and replaces no models. */
export async function importModels(
  project: Project,
  source: ImportSource,
  watching: Watching = {},
): Promise<Imported> {
  requireNoModels(project);
  const exclusions = exclusionsOf(project);
  const found: Introspection & { readonly warnings?: readonly FileProblem[] } =
    "file" in source
      ? await introspectFile(source.file, exclusions, watching)
      : await withSession(source.connection.target, sessionOptions(watching), (session) =>
          introspect(session, exclusions),
        );
  const { schema, unmodelled, ignored, warnings = [] } = found;
  const summary = summaryOf(schema);
  if (summary === "") {
    const message = "has nothing to import, so nothing was written.";
    if (!("file" in source)) throw new ProjectError(`${source.connection.label} ${message}`);
    throw new ProjectError([
      ...warnings,
      problemWithFile(source.file, "empty", `This file ${message}`),
    ]);
  }

  const models = modelsOf(schema);
  return withProjectLock(project, () => {
    // Checked again, since somebody may have written models during the import.
    requireNoModels(project);
    writeTextFile(project.modelsFile, models.document.text);
    const imported = { summary, unmodelled, ignored, warnings };
    try {
      return { ...imported, migration: writeFirstMigration(project, models), problems: [] };
    } catch (error) {
      return { ...imported, problems: problemsOf(error) };
    }
  });
}

/** The printed schema, read back: the migration is made from what the file says. */
function modelsOf(schema: Schema): ModelsFile {
  const models = readModels(printModels(schema));
  if (!models.problems.some(isAboutExpression)) return models;
  return readModels(printModels(withAcceptedExpressions(schema)));
}

/** The file that `make` would write. It has no questions to ask here, and no SQL to show. */
function writeFirstMigration(project: Project, models: ModelsFile): string {
  throwOnErrors(locateProblems(project.modelsFile, models.document.text, models.problems));
  const changes = pendingChanges(models, EMPTY_SCHEMA);
  const title = migrationTitle(changes.actions);
  const file = newMigrationFile(project.migrationsDir, 1, title, "generated");
  writeMigration(project, file, migrationText(changes).text);
  return file.path;
}

/** Matches a models file with no content, not even a comment. */
const NO_MODELS = /^\s*(\{\s*\}\s*)?$/;

export function requireNoModels({ modelsFile, migrationsDir }: Project): void {
  if (existsSync(modelsFile) && !NO_MODELS.test(readTextFile(modelsFile).text)) {
    const message =
      "This project already has its models here, and import never overwrites them. To take over " +
      "changes from a database, use `tablewright drift --adopt`.";
    throw new ProjectError([problemWithFile(modelsFile, "models-exist", message)]);
  }
  if (listMigrationFiles(migrationsDir).files.length > 0) {
    const message =
      "This folder already has migrations, and import writes the first one. Move them away, or import into another folder.";
    throw new ProjectError([problemWithFile(migrationsDir, "migrations-exist", message)]);
  }
}

function summaryOf(schema: Schema): string {
  // The empty schema has its lists in the order of their interest: tables first.
  const counts = Object.keys(EMPTY_SCHEMA).flatMap((list) => {
    const kind = TOP_LEVEL_KINDS.find((one) => LISTS[one] === list);
    const size = kind ? objectsOf(schema, kind).size : 0;
    return size === 0 ? [] : [`${size} ${size === 1 ? kind : list}`];
  });
  return [counts.slice(0, -1).join(", "), counts.at(-1)].filter(Boolean).join(" and ");
}
