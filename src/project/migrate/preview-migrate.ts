import { withSession } from "../../database/connection/open-session";
import { compareHistory } from "../../database/history/compare-history";
import { stepsTo } from "../../database/history/steps";
import type { MigrationStep } from "../../database/migration";
import { hasQuestions } from "../../database/review/preflight";
import { preflightInSchema } from "../../database/review/preflight-in-schema";
import type { Connection } from "../connections/connection";
import { previewOf } from "../explain";
import { asRunnable, type RunnableMigration } from "../history/runnable";
import type { Preview } from "../preview";
import type { Project } from "../project";
import { isUncreated, loadRunnable, recordsIn } from "./database-history";
import { sessionOptions, type Watching } from "./progress";

export interface Destination extends Watching {
  /** The last migration to leave applied: 0 reverts all. The default is the newest. */
  readonly number?: number;
  /** Also applies a migration that is older than one already applied. */
  readonly outOfOrder?: boolean;
}

/** What `migrateDatabase` would run, with the pre-flight's findings. It only reads. */
export async function previewMigrate(
  project: Project,
  connection: Connection,
  options: Destination & { readonly preflight?: boolean } = {},
): Promise<Preview[]> {
  const steps = await stepsAhead(project, connection, loadRunnable(project), options);
  const previews = await previewSteps(steps);
  return options.preflight === false ? previews : withFindings(connection, previews, options);
}

/** The pre-flight of changes that have no migration yet, as if run after the pending migrations. */
export async function preflightChanges(
  project: Project,
  connection: Connection,
  changes: Preview,
  watching: Watching = {},
): Promise<Preview> {
  const pending = await previewMigrate(project, connection, { ...watching, preflight: false });
  return (await withFindings(connection, [...pending, changes], watching)).at(-1) ?? changes;
}

export async function stepsAhead(
  project: Project,
  connection: Connection,
  migrations: readonly RunnableMigration[],
  { number, outOfOrder, ...watching }: Destination,
): Promise<readonly MigrationStep[]> {
  const records = await recordsIn(project, connection, watching);
  return stepsTo(await compareHistory(migrations, records), { number, outOfOrder });
}

export async function previewSteps(steps: readonly MigrationStep[]): Promise<Preview[]> {
  const previews: Preview[] = [];
  for (const step of steps) {
    const { history, migration } = asRunnable(step.migration).load();
    previews.push(await previewOf(history, migration, step.direction));
  }
  return previews;
}

export async function withFindings(
  { target, projectTables }: Connection,
  previews: Preview[],
  watching: Watching,
): Promise<Preview[]> {
  const scripts = previews.map(({ script }) => script);
  if (isUncreated(target) || !hasQuestions(scripts)) {
    return previews;
  }
  const findings = await withSession(target, sessionOptions(watching), (session) =>
    preflightInSchema(session, projectTables, scripts),
  );
  return previews.map((preview, index) => {
    return { ...preview, findings: findings.filter(({ script }) => script === index) };
  });
}
