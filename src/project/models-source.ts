import type { TextEdit } from "../edn/node";
import type { ModelsFile } from "../models/models-file";
import { readModels } from "../models/read-models";
import { isFile, isFolder, readTextFile, rewriteTextFile } from "./files/text-file";
import type { Project } from "./project";
import { locateProblems, problemWithFile, ProjectError, throwOnErrors } from "./project-error";

/** The text of the models and the way to change it: the file on disk, or an open document. */
export interface ModelsSource {
  readonly text: string;
  /** Set by an open document without unsaved changes, whose file should hold the same text. */
  readonly isSaved?: boolean;
  /** Applies edits of `text`, which give `newText`, and saves. Throws if it changed meanwhile. */
  save(edits: readonly TextEdit[], newText: string): Promise<void>;
}

export function modelsOnDisk(project: Project): ModelsSource {
  if (!isFile(project.modelsFile)) throw missingModels(project);
  const file = readTextFile(project.modelsFile);
  return { text: file.text, save: async (_edits, newText) => rewriteTextFile(file, newText) };
}

/** An editor notices late that another program changed its file, so its text may be outdated. */
export function currentModels(project: Project, open?: ModelsSource): ModelsSource {
  if (!open) return modelsOnDisk(project);
  // An editor gives all lines the same ending.
  const lines = (text: string): string => text.replace(/\r\n?/g, "\n");
  if (!open.isSaved || lines(open.text) === lines(modelsOnDisk(project).text)) return open;
  const message = "This file was changed in the meantime, so nothing was written. Try again.";
  throw new ProjectError([problemWithFile(project.modelsFile, "changed-on-disk", message)]);
}

/** The project's models, or those in `text`. Throws a `ProjectError` with all their mistakes. */
export function loadModels(project: Project, text = modelsOnDisk(project).text): ModelsFile {
  const models = readModels(text);
  throwOnErrors(locateProblems(project.modelsFile, text, models.problems));
  return models;
}

/** A deployment may hold migrations and no models, but with neither this is the wrong folder. */
export function requireProject(project: Project): void {
  if (!isFile(project.modelsFile) && !isFolder(project.migrationsDir)) throw missingModels(project);
}

function missingModels(project: Project): ProjectError {
  const message =
    "There is no models file here. Create one with `tablewright init`, or from a database with " +
    "`tablewright import`.";
  return new ProjectError([problemWithFile(project.modelsFile, "no-models", message)]);
}
