import { compareHistory } from "../../database/history/compare-history";
import type { Connection } from "../connections/connection";
import type { MigrationFile } from "../history/migration-files";
import { asRunnable } from "../history/runnable";
import type { Project } from "../project";
import { loadRunnable, recordsIn } from "./database-history";
import type { Watching } from "./progress";

export interface ListedMigration extends MigrationFile {
  /** `edited` is applied and changed since; `unfinished` was interrupted outside a transaction. */
  readonly state: "applied" | "pending" | "edited" | "unfinished";
  readonly appliedAt?: string;
}

export interface MigrationList {
  readonly migrations: readonly ListedMigration[];
  /** Where the database's records and the files disagree. */
  readonly problems: readonly { code: string; name: string; message: string }[];
}

/** The migrations with their state in a database. Without one, all are pending. */
export async function listMigrations(
  project: Project,
  connection: Connection | undefined,
  watching: Watching = {},
): Promise<MigrationList> {
  const runnable = loadRunnable(project);
  const records = connection ? await recordsIn(project, connection, watching) : [];
  const { entries, problems } = await compareHistory(runnable, records);
  const migrations = entries.map(({ migration, state, appliedAt }) => {
    const { number, name, fileName, path, kind } = asRunnable(migration).file;
    return { number, name, fileName, path, kind, state, appliedAt };
  });
  return { migrations, problems };
}
