import type { Session } from "../../database/connection/session";
import { compareHistory } from "../../database/history/compare-history";
import { readRecords } from "../../database/history/migrations-table";
import type * as database from "../../database/migration";
import { statementsOf } from "../../plan/stage";
import type { Schema } from "../../schema/schema";
import { historyOf } from "../history/history";
import { asRunnable, migrationsTablePath, type RunnableMigration } from "../history/runnable";
import type { Project } from "../project";
import { loadRunnable } from "./database-history";

/** What some migrations should have built. */
export interface AppliedState {
  readonly schema: Schema;
  /** The forward parts of those written by hand, of which the schema knows nothing. */
  readonly sqlMigrations: readonly { readonly name: string; readonly sql: string }[];
}

/** What the migrations that a database has recorded should have built. */
export async function appliedState(project: Project, session: Session): Promise<AppliedState> {
  const entries = await entriesIn(project, session, loadRunnable(project));
  return stateAfter(entries.filter(({ applied }) => applied).map(({ migration }) => migration));
}

export async function entriesIn(
  project: Project,
  session: Session,
  migrations: readonly RunnableMigration[],
): Promise<{ migration: database.Migration; applied: boolean }[]> {
  const records = await readRecords(session, migrationsTablePath(project));
  const { entries } = await compareHistory(migrations, records);
  return entries.map(({ migration, state }) => ({ migration, applied: state !== "pending" }));
}

export async function stateAfter(migrations: readonly database.Migration[]): Promise<AppliedState> {
  const files = migrations.map((migration) => asRunnable(migration).load().migration);
  const byHand = migrations.filter((migration) => asRunnable(migration).file.kind === "sql");
  const sqlMigrations = byHand.map(async (migration) => {
    const statements = statementsOf(await migration.script("forward"));
    return { name: migration.name, sql: statements.map(({ sql }) => `${sql}\n;`).join("\n") };
  });
  return { sqlMigrations: await Promise.all(sqlMigrations), schema: historyOf(files).schemaAt() };
}
