// The project's files as the runner takes them.
import type * as database from "../../database/migration";
import { checksumOf, sqlChecksum } from "../../database/sql/checksum";
import { readSqlMigration } from "../../database/sql/sql-migration";
import type { Transition } from "../../migrations/migration";
import { planMigration, planRevert } from "../../plan/plan";
import { definesDoubledOperator } from "../../schema/jdbc-escapes";
import { type SqlPath, sqlPathOf, toName } from "../../schema/names";
import { isFile, readTextFileIfPresent } from "../files/text-file";
import type { Project } from "../project";
import { isError, locateProblems, problemWithFile, throwOnErrors } from "../project-error";
import { canonicalText } from "./canonical-text";
import { type History, historyOf } from "./history";
import { firstNumberOf, type MigrationFile, migrationFileAt } from "./migration-files";
import { type Migration, readMigration } from "./read-migration";

export interface RunnableMigration extends database.Migration {
  readonly file: MigrationFile;
  /** The migration and its history. The original of a squashed migration is read only now. */
  load(): { history: History; migration: Migration };
}

export function runnableMigrations(project: Project, history: History): RunnableMigration[] {
  return history.migrations.map((migration) =>
    runnable(project, migration, () => ({ history, migration }), migration),
  );
}

/** The runner returns the same objects that it was given, so this only narrows the type. */
export function asRunnable(migration: database.Migration): RunnableMigration {
  if ("load" in migration) return migration as RunnableMigration;
  throw new TypeError(`${migration.name} is not one of the project's migrations.`);
}

function runnable(
  project: Project,
  file: MigrationFile,
  load: RunnableMigration["load"],
  read?: Migration,
): RunnableMigration {
  // Of the originals, only those that are squashes themselves have to be opened at once.
  const isSquash = firstNumberOf(file) < file.number && isFile(file.path);
  const names = (read ?? (isSquash ? readMigration(file) : undefined))?.replaces ?? [];
  let checksum: ReturnType<database.Migration["checksum"]>;
  return {
    file,
    load,
    name: file.name,
    number: file.number,
    generated: file.kind === "generated",
    checksum: () => (checksum ??= checksumOfFile(read ?? file)),
    script(direction) {
      const { history, migration } = load();
      return scriptOf(history, migration, direction);
    },
    ...(names.length > 0 && { replaces: originals(project, names, load) }),
  };
}

/** A missing original has no checksum, and then counts as unchanged. */
function checksumOfFile(
  file: MigrationFile | Migration,
): ReturnType<database.Migration["checksum"]> {
  const text = "text" in file ? file.text : readTextFileIfPresent(file.path)?.text;
  if (text === undefined) return undefined;
  return file.kind === "sql" ? sqlChecksum(text) : checksumOf(canonicalText(text));
}

function originals(
  project: Project,
  names: readonly string[],
  loadSquash: RunnableMigration["load"],
): RunnableMigration[] {
  const files = names.flatMap((name) => migrationFileAt(project.squashedDir, `${name}.edn`) ?? []);
  let old: History | undefined;
  const loadOld = (): History => {
    const { history, migration: squash } = loadSquash();
    const message =
      `This original of ${squash.fileName} is missing, and the database still needs it. ` +
      "Restore it from version control.";
    const missing = files.filter(({ path }) => !isFile(path));
    throwOnErrors(missing.map(({ path }) => problemWithFile(path, "missing-original", message)));
    const earlier = history.migrations.slice(0, history.migrations.indexOf(squash));
    return historyOf([...earlier, ...files.map((file) => readMigration(file))]);
  };
  return files.map((file, index) =>
    runnable(project, file, () => {
      old ??= loadOld();
      return { history: old, migration: old.migrations.at(index - files.length) as Migration };
    }),
  );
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
    const isLiteral =
      migration.text.includes("??") &&
      history.migrations.some(
        ({ kind, number, text }) =>
          kind === "sql" && number <= migration.number && definesDoubledOperator(text),
      );
    const parts = await readSqlMigration(migration.text, isLiteral);
    throwOnErrors(locateProblems(migration.path, migration.text, parts.problems));
    return parts[direction];
  }
  return plannedScript(migration, history.transitionOf(migration), direction);
}

export function plannedScript(
  { path }: MigrationFile,
  { before, after, hints }: Transition,
  direction: database.Direction,
): database.Script {
  const plan = (direction === "forward" ? planMigration : planRevert)(before, after, hints);
  const errors = plan.problems.filter(isError);
  throwOnErrors(errors.map(({ code, message }) => problemWithFile(path, code, message)));
  return { stages: plan.stages };
}
