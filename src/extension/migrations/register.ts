import type { Project } from "../../project/project";
import { registerCommand, registerProjectCommand, type Services } from "../services";
import { type CommandTarget, migrationOfTarget } from "../targets";
import { generateMigration, newModelsFile, newSqlMigration } from "./create";
import { migrate, migrateTo, revertLast } from "./migrate";
import { rehearse } from "./rehearse";
import { rebase, repairRecords } from "./remedies";
import { registerMigrationsView } from "./view";

export function registerMigrations(services: Services): void {
  registerMigrationsView(services);
  registerCommand(services, "newModelsFile", () => newModelsFile(services));
  registerProjectCommand(services, "generateMigration", generateMigration);
  registerProjectCommand(services, "newSqlMigration", newSqlMigration);
  registerProjectCommand(services, "migrate", (_, project) => migrate(services, project));
  registerProjectCommand(services, "migrateTo", migrateTo);
  registerProjectCommand(services, "applyUpTo", migrateToTarget);
  registerProjectCommand(services, "revertTo", migrateToTarget);
  registerProjectCommand(services, "revertLast", revertLast);
  registerProjectCommand(services, "rehearse", rehearse);
  registerProjectCommand(services, "repairRecords", repairRecords);
  registerProjectCommand(services, "rebase", rebase);
  registerProjectCommand(services, "migrateOutOfOrder", (_, project) =>
    migrate(services, project, { outOfOrder: true }),
  );
}

function migrateToTarget(
  services: Services,
  project: Project,
  target: CommandTarget,
): Promise<void> {
  const migration = migrationOfTarget(project, target);
  return migration
    ? migrate(services, project, { number: migration.number })
    : migrateTo(services, project);
}
