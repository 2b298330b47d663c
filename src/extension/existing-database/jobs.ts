import { type ConnectionChoice, resolveConnection } from "../../project/connections/connection";
import { adoptDrift } from "../../project/drift/adopt-drift";
import { checkDrift } from "../../project/drift/check-drift";
import { importModels, requireNoModels } from "../../project/import/import-models";
import type { Watching } from "../../project/migrate/progress";
import type { Project } from "../../project/project";
import type { DirectOptions } from "../../project/push/direct-change";
import { type PushOptions, pushModels } from "../../project/push/push";
import { resetDatabase } from "../../project/push/reset";

/** What `services.engine.run` runs in the worker thread. Nothing here may import `vscode`. */
export const existingDatabaseJobs = {
  requireNoModels,
  adoptDrift,

  importDatabase: (project: Project, choice: ConnectionChoice, watching: Watching) =>
    importModels(project, { connection: resolveConnection(project, choice) }, watching),

  importFile: (project: Project, file: string, watching: Watching) =>
    importModels(project, { file }, watching),

  checkDrift: (project: Project, choice: ConnectionChoice, watching: Watching) =>
    checkDrift(project, resolveConnection(project, choice), watching),

  pushModels: (project: Project, choice: ConnectionChoice, options: PushOptions) =>
    pushModels(project, resolveConnection(project, choice), options),

  resetDatabase: (project: Project, choice: ConnectionChoice, options: DirectOptions) =>
    resetDatabase(project, resolveConnection(project, choice), options),
};
