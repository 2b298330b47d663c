// Changes to the models that are typed on the command line.
import { composeEdits } from "../../edn/edit";
import type { TextEdit } from "../../edn/node";
import type { EditResult } from "../../models/edit/edit-result";
import { addModelFromWords, applyOneLineEdits } from "../../models/edit/one-line-edits";
import type { ModelsFile } from "../../models/models-file";
import { readModels } from "../../models/read-models";
import type { Schema } from "../../schema/schema";
import { withProjectLock } from "../files/project-lock";
import { isFile, writeTextFile } from "../files/text-file";
import { loadHistory } from "../history/history";
import { listMigrationFiles } from "../history/migration-files";
import { loadModels, modelsOnDisk, type ModelsSource } from "../models-source";
import type { Project } from "../project";
import { isError, ProjectError } from "../project-error";

export interface ModelsChange {
  /** A model to add, with columns such as `title:text`. */
  readonly newModel?: { readonly name: string; readonly columns: readonly string[] };
  /** One-line edits, such as `add-column post title text`. */
  readonly edits?: readonly string[];
}

/** Changes the models file, and generates nothing. */
export function changeModels(project: Project, change: ModelsChange): Promise<void> {
  return withProjectLock(project, async () => {
    const source = modelsToEdit(project);
    const migrated = loadHistory(project).schemaAt();
    const { models, edits } = editModels(project, source.text, change, migrated);
    await source.save(edits, models.document.text);
  });
}

/** The first edit may create the file, but not beside migrations, whose tables it would drop. */
export function modelsToEdit(project: Project): ModelsSource {
  const { modelsFile, migrationsDir } = project;
  if (isFile(modelsFile) || listMigrationFiles(migrationsDir).files.length > 0) {
    return modelsOnDisk(project);
  }
  return { text: "", save: async (_edits, newText) => writeTextFile(modelsFile, newText) };
}

/** The models after a change, in memory. One wrong part refuses all of it. */
export function editModels(
  project: Project,
  text: string,
  { newModel, edits: lines = [] }: ModelsChange,
  migrated: Schema,
): { models: ModelsFile; edits: readonly TextEdit[] } {
  const isNew = text.trim() === "" && migrated.tables.size === 0;
  let models = isNew ? readModels(text) : loadModels(project, text);
  let edits: readonly TextEdit[] = [];
  const take = (result: EditResult): void => {
    if (result.kind === "refused") throw new ProjectError(`${result.reason}\nNothing was changed.`);
    edits = composeEdits(edits, result.edits, result.text);
    models = readModels(result.text, { cache: models.cache });
  };
  if (newModel) take(addModelFromWords(models, newModel.name, newModel.columns));
  if (lines.length > 0) take(applyOneLineEdits(models, lines, migrated));
  const mistakes = models.problems.filter(isError).map(({ message }) => message);
  if (mistakes.length > 0) throw new ProjectError([...mistakes, "Nothing was changed."].join("\n"));
  return { models, edits };
}
