import type { TextEdit } from "../edn/node";
import type { ModelsFile } from "../models/models-file";
import { readModels } from "../models/read-models";
import { isFile, isFolder, readTextFile, rewriteTextFile } from "./files/text-file";
import type { Project } from "./project";
import { placeProblems, problemWithFile, ProjectError, throwOnErrors } from "./project-error";

/** The text of the models and the way to change it: the file on disk, or an open document. */
export interface ModelsSource {
  readonly text: string;
  /** Applies edits of `text`, which give `newText`, and saves. Throws if it changed meanwhile. */
  save(edits: readonly TextEdit[], newText: string): Promise<void>;
}

export function modelsOnDisk(project: Project): ModelsSource {
  if (!isFile(project.modelsFile)) throw missingModels(project);
  const file = readTextFile(project.modelsFile);
  return { text: file.text, save: async (_edits, newText) => rewriteTextFile(file, newText) };
}

/** The project's models, or those in `text`. Throws a `ProjectError` with all their mistakes. */
export function loadModels(project: Project, text = modelsOnDisk(project).text): ModelsFile {
  const models = readModels(text);
  throwOnErrors(placeProblems(project.modelsFile, text, models.problems));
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
