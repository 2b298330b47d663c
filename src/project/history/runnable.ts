// The project's files as the runner takes them.
import type * as database from "../../database/migration";
import { checksumOf, sqlChecksum } from "../../database/sql/checksum";
import { readSqlMigration } from "../../database/sql/sql-migration";
import { planMigration, planRevert } from "../../plan/plan";
import { type SqlPath, sqlPathOf, toName } from "../../schema/names";
import type { Project } from "../project";
import { isError, placeProblems, problemWithFile, throwOnErrors } from "../project-error";
import { canonicalText } from "./canonical-text";
import type { History } from "./history";
import type { Migration } from "./read-migration";

export interface RunnableMigration extends database.Migration {
  readonly file: Migration;
  readonly history: History;
}

export function runnableMigrations(project: Project, history: History): RunnableMigration[] {
  void project;
  return history.migrations.map((file) => ({
    file,
    history,
    name: file.name,
    number: file.number,
    checksum: () =>
      file.kind === "sql" ? sqlChecksum(file.text) : checksumOf(canonicalText(file.text)),
    script: (direction) => scriptOf(history, file, direction),
  }));
}

export function migrationsTablePath(project: Project): SqlPath {
  return sqlPathOf({ name: toName(project.migrationsTable) });
}

export async function scriptOf(
  history: History,
  migration: Migration,
  direction: database.Direction,
): Promise<database.Script> {
  if (migration.kind === "sql") {
    const parts = await readSqlMigration(migration.text);
    throwOnErrors(placeProblems(migration.path, migration.text, parts.problems));
    return parts[direction];
  }
  const { before, after, hints } = history.transitionOf(migration);
  const plan = (direction === "forward" ? planMigration : planRevert)(before, after, hints);
  const errors = plan.problems.filter(isError);
  throwOnErrors(errors.map(({ code, message }) => problemWithFile(migration.path, code, message)));
  return { statements: plan.statements };
}
