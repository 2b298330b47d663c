// What `push` and `reset` share: both change a database straight from the models.
import { withSession } from "../../database/connection/open-session";
import { type PushedHints, readPushedHints } from "../../database/history/pushed-hints";
import { type Comparison, compareDatabase } from "../../database/drift/compare";
import { withLeftoversFound } from "../../database/drift/leftovers";
import { runUnrecorded } from "../../database/runner/run-unrecorded";
import { withLeftoversOf } from "../../migrations/automigrate/leftovers";
import type { ModelsFile } from "../../models/models-file";
import { combined, type Stage, transaction } from "../../plan/stage";
import { EMPTY_SCHEMA } from "../../schema/schema";
import type { Connection } from "../connections/connection";
import { listMigrationFiles } from "../history/migration-files";
import { migrationsTablePath } from "../history/runnable";
import { exclusionsOf } from "../import/exclusions";
import { type PartlyPushed, partlyPushed, pendingIn } from "../migrate/after-push";
import { appliedState } from "../migrate/applied-state";
import { confirmOrCancel, lossesOf } from "../migrate/confirm-steps";
import { loadRunnable } from "../migrate/database-history";
import { withFindings } from "../migrate/preview-migrate";
import { type Watching, sessionOptions } from "../migrate/progress";
import type { ModelsSource } from "../models-source";
import { type Preview, previewSql } from "../preview";
import type { Project } from "../project";
import { type FileProblem, ProjectError } from "../project-error";
import type { Questioner } from "../questioner";

export interface DirectOptions extends Watching {
  readonly questioner: Pick<Questioner, "confirm">;
  /** Shows the SQL, before any question is asked and before it runs. */
  readonly show: (sql: string, warnings: readonly FileProblem[]) => void | Promise<void>;
  /** Shows only the purpose of each safeguard, so that what is at stake stays in view. */
  readonly isAbridged?: boolean;
  /** Shows the SQL, and runs nothing. */
  readonly dryRun?: boolean;
  /** The default is the file on disk. */
  readonly models?: ModelsSource;
}

export interface DirectChange {
  readonly question: string;
  readonly stages: readonly Stage[];
  readonly warnings: readonly FileProblem[];
  /** Reasons to ask, beyond the hazards of the statements. */
  readonly losses: readonly string[];
  /** SQL that records the pushed hints. It runs first in the transaction, and is not shown. */
  readonly bookkeeping: readonly string[];
}

export interface DatabaseState {
  readonly comparison: Comparison;
  readonly pushed: PushedHints;
  /** The pending migrations that hold pushed hints. */
  readonly pending: readonly PartlyPushed[];
}

export function hasMigrations(project: Project): boolean {
  return listMigrationFiles(project.migrationsDir).files.length > 0;
}

export function compareWithModels(
  project: Project,
  connection: Connection,
  models: ModelsFile,
  watching: Watching,
): Promise<DatabaseState> {
  return withSession(connection.target, sessionOptions(watching), async (session) => {
    // Read before the schema, so that a push between the two reads is detected on writing.
    const pushed = await readPushedHints(session, migrationsTablePath(project));
    const { sqlMigrations = [], schema: applied = EMPTY_SCHEMA } = hasMigrations(project)
      ? await appliedState(project, session)
      : {};
    const pending =
      pushed.hints.length > 0 ? await pendingIn(project, session, loadRunnable(project)) : [];
    const migrated = await withLeftoversFound(session, applied);
    const target = withLeftoversOf(migrated, models.schema, models.hints.renames);
    const comparison = await compareDatabase(session, target, {
      ...exclusionsOf(project),
      sqlMigrations,
      onlyCreations: true,
    });
    return { comparison, pushed, pending: partlyPushed(pending, pushed) };
  });
}

export function refuseUnmanagedDrops(drops: readonly string[]): void {
  if (drops.length === 0) return;
  throw new ProjectError(
    [
      "Nothing was changed, since this would drop what the models do not manage:",
      ...drops.map((drop) => `  - ${drop}`),
      "Drop that yourself first, or keep what it belongs to as it is.",
    ].join("\n"),
  );
}

/** Shows the SQL, asks if data is at stake, and runs it in one transaction. */
export async function runDirectly(
  project: Project,
  connection: Connection,
  change: DirectChange,
  options: DirectOptions,
): Promise<void> {
  const { stages } = change;
  const planned: Preview = { direction: "forward", actions: [], script: { stages } };
  const [preview = planned] = await withFindings(connection, [planned], options);
  await options.show(previewSql(preview, options.isAbridged), change.warnings);
  if (options.dryRun) return;
  const losses = [...change.losses, ...lossesOf(preview)];
  if (losses.length > 0)
    await confirmOrCancel(options.questioner, connection, change.question, losses);
  const bookkeeping = transaction(change.bookkeeping.map((sql) => ({ sql, hazards: [] })));
  await withSession(connection.target, sessionOptions(options), (session) =>
    runUnrecorded(session, combined([bookkeeping], stages), {
      table: migrationsTablePath(project),
      plainTables: connection.projectTables.plainTables,
      onProgress: (event) => ("message" in event ? options.onProgress?.(event) : undefined),
    }),
  );
}
