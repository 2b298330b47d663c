import { type ConnectionChoice, resolveConnection } from "../../project/connections/connection";
import { loadHistory } from "../../project/history/history";
import { describeAction } from "../../migrations/describe";
import { initProject } from "../../project/init";
import { makeMigration } from "../../project/make/make";
import { makeSqlMigration } from "../../project/make/make-sql";
import { pendingChanges } from "../../project/make/pending-changes";
import { listMigrations } from "../../project/migrate/list";
import type { Confirming } from "../../project/migrate/confirm-steps";
import {
  migrateDatabase,
  type MigrateOptions,
  repairDatabase,
} from "../../project/migrate/migrate";
import { loadModels } from "../../project/models-source";
import type { Project } from "../../project/project";
import { rebaseMigrations } from "../../project/rebase/rebase";
import { verifyProject } from "../../project/verify";

export const migrationJobs = {
  initProject,
  makeMigration,
  makeSqlMigration,
  rebaseMigrations,
  verifyProject,

  /** A description of each change in the models that has no migration yet. */
  unmigratedChanges: (project: Project, text?: string) =>
    pendingChanges(loadModels(project, text), loadHistory(project).schemaAt()).actions.map(
      describeAction,
    ),

  listMigrations: (project: Project, choice?: ConnectionChoice, signal?: AbortSignal) =>
    listMigrations(project, choice && resolveConnection(project, choice), { signal }),

  migrate: (project: Project, choice: ConnectionChoice, options: MigrateOptions) =>
    migrateDatabase(project, resolveConnection(project, choice), options),

  repair: (project: Project, choice: ConnectionChoice, options: Confirming) =>
    repairDatabase(project, resolveConnection(project, choice), options),
};
