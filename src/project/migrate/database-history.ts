import { withSession } from "../../database/connection/open-session";
import type { Target } from "../../database/connection/target";
import { embeddedExists } from "../../database/embedded/data-folder";
import { type MigrationRecord, readRecords } from "../../database/history/migrations-table";
import type { Connection } from "../connections/connection";
import { loadHistory } from "../history/history";
import {
  migrationsTablePath,
  type RunnableMigration,
  runnableMigrations,
} from "../history/runnable";
import { requireProject } from "../models-source";
import type { Project } from "../project";
import { sessionOptions, type Watching } from "./progress";

export function loadRunnable(project: Project): RunnableMigration[] {
  requireProject(project);
  return runnableMigrations(project, loadHistory(project));
}

/** A read must not create the embedded database, which is slow and takes much space. */
export function isUncreated(target: Target): boolean {
  return target.kind === "embedded" && !(target.folder && embeddedExists(target.folder));
}

/** The rows of the migrations table, read without changing anything. */
export async function recordsIn(
  project: Project,
  { target }: Connection,
  watching: Watching = {},
): Promise<readonly MigrationRecord[]> {
  if (isUncreated(target)) return [];
  return withSession(target, sessionOptions(watching), (session) =>
    readRecords(session, migrationsTablePath(project)),
  );
}
