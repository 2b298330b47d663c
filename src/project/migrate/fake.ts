import type { Session } from "../../database/connection/session";
import type { MigrationStep } from "../../database/migration";
import type { RunnableMigration } from "../history/runnable";
import { exclusionsOf } from "../import/exclusions";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { entriesIn, stateAfter } from "./applied-state";

/** Steps may be recorded without running only where the database looks as if they had run. */
export async function requireMatch(
  project: Project,
  session: Session,
  migrations: readonly RunnableMigration[],
  steps: readonly MigrationStep[],
): Promise<void> {
  const directions = new Map(steps.map(({ migration, direction }) => [migration.name, direction]));
  const recorded = (await entriesIn(project, session, migrations))
    .filter(({ migration, applied }) => {
      const direction = directions.get(migration.name);
      return direction === undefined ? applied : direction === "forward";
    })
    .map(({ migration }) => migration);
  const { schema, sqlMigrations } = await stateAfter(recorded);
  const { compareDatabase } = await import("../../database/drift/compare");
  const options = { ...exclusionsOf(project), sqlMigrations };
  const { differences } = await compareDatabase(session, schema, options);
  if (differences.length === 0) return;
  throw new ProjectError(
    [
      "The database is not what these migrations would make it, so nothing was recorded:",
      ...differences.map(({ message }) => `  - ${message}`),
      "Bring it in line first, or give the migration that it does match with --number.",
    ].join("\n"),
  );
}
