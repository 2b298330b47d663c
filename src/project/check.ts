import { readSqlMigration } from "../database/sql/sql-migration";
import { describeAction } from "../migrations/describe";
import { givesSeveralParents, mayBeRefused } from "../migrations/may-be-refused";
import { replayEach } from "../migrations/replay";
import type { Connection } from "./connections/connection";
import { type History, loadHistory } from "./history/history";
import { firstNumberOf } from "./history/migration-files";
import { plannedScript } from "./history/runnable";
import { pendingChanges } from "./make/pending-changes";
import { listMigrations } from "./migrate/list";
import type { Watching } from "./migrate/progress";
import { loadModels } from "./models-source";
import type { Project } from "./project";
import {
  collectingProblems,
  type FileProblem,
  locateProblems,
  problemWithFile,
} from "./project-error";

export interface CheckResult {
  /** The check is passed when none of them is an error. */
  readonly problems: readonly FileProblem[];
  /** The changes that have no migration, such as `create table book`. */
  readonly changes: readonly string[];
}

/**
 * Whether the models are valid, the history is consistent, and the two agree. It needs no database;
 * the records of those in `connections` are checked against the files too.
 */
export async function checkProject(
  project: Project,
  { connections = [], ...watching }: Watching & { connections?: readonly Connection[] } = {},
): Promise<CheckResult> {
  const problems: FileProblem[] = [];
  const models = collectingProblems(problems, () => loadModels(project));
  const history = collectingProblems(problems, () => loadHistory(project));
  const migrated = history && collectingProblems(problems, () => history.schemaAt());
  if (!history || !migrated) return { problems, changes: [] };

  for (const problem of missingNumbers(history)) problems.push(problem);
  await collectUnrunnable(problems, history);
  for (const connection of connections) {
    const listed = await listMigrations(project, connection, watching);
    for (const { code, name, message } of listed.problems) {
      const path = listed.migrations.find((one) => one.name === name)?.path;
      const where = `On ${connection.label}: ${message}`;
      problems.push(problemWithFile(path ?? project.migrationsDir, code, where));
    }
  }
  if (!models) return { problems, changes: [] };

  const pending = pendingChanges(models, migrated);
  for (const problem of locateProblems(project.modelsFile, models.document.text, pending.problems))
    problems.push(problem);
  const changes = pending.actions.map(describeAction);
  if (changes.length > 0) {
    const count = changes.length === 1 ? "1 change has" : `${changes.length} changes have`;
    const message = `${count} no migration. Run \`tablewright make\`.`;
    problems.push(problemWithFile(project.modelsFile, "missing-migration", message));
  }
  return { problems, changes };
}

/** A gap may be a lost file, but a deleted one leaves a gap too, so it is only a warning. */
function missingNumbers({ migrations }: History): FileProblem[] {
  return migrations.flatMap((migration, index) => {
    const expected = (migrations[index - 1]?.number ?? 0) + 1;
    if (firstNumberOf(migration) === expected) return [];
    const message = `There is no migration ${expected} before this one. Is a file missing?`;
    return [{ path: migration.path, code: "missing-number", severity: "warning", message }];
  });
}

async function collectUnrunnable(problems: FileProblem[], { migrations }: History): Promise<void> {
  const plansAllFields = migrations.some(({ actions }) => actions.some(givesSeveralParents));
  const replayed = replayEach(
    migrations,
    (before, action) => (plansAllFields && action.kind === "field") || mayBeRefused(before, action),
  );
  for (const [migration, transition] of replayed) {
    if (migration.kind === "sql") {
      const { path, text } = migration;
      const found = locateProblems(path, text, (await readSqlMigration(text)).problems);
      // A file may have more problems than a call can have arguments.
      for (const problem of found) problems.push(problem);
    } else if (transition) {
      collectingProblems(problems, () => plannedScript(migration, transition, "forward"));
    }
  }
}
