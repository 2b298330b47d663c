// The problems of an open file, by its role in its project.
import { basename, dirname } from "node:path";
import { readSqlMigration } from "../../database/sql/sql-migration";
import type { Problem } from "../../edn/node";
import { readActions } from "../../migrations/read-actions";
import { ADVICE_RULES, advise } from "../../models/advice/advise";
import { isSamePath } from "../../project/files/paths";
import { type MigrationFile, migrationFileAt } from "../../project/history/migration-files";
import type { FileProblem } from "../../project/project-error";
import { readSettings } from "../../project/read-settings";
import { memoize } from "../../schema/memoize";
import type { ModelsStatus } from "../features/code-lenses";
import { type Mark, pendingOf } from "../pending";
import type { Analysis } from "../analysis";
import type { Schema } from "../../schema/schema";
import { rulesSwitchedOff } from "./client";
import type { OpenFile } from "./open-file";
import type { ProjectFile, Workspace } from "./workspace";

const RULE_IDS = ADVICE_RULES.map(({ id }) => id);

export async function problemsOf(
  workspace: Workspace,
  file: ProjectFile,
): Promise<readonly Mark[]> {
  const { open, project, role } = file;
  if (role === "settings") return readSettings(open.source.getText(), RULE_IDS).problems;
  if (role === "migration") return migrationProblems(workspace, file);
  if (role !== "models") return [];
  const off = [...(await open.adviceSwitchedOff), ...rulesSwitchedOff(project.settings.advice)];
  const models = open.read().file;
  return [...models.problems, ...open.marks, ...nearest(advise(models, off), open.editedAt)];
}

/** VS Code underlines no more than this in a file, and would take the first ones. */
const MOST_ADVICE = 500;

/** `advice` is in the order of the text. */
function nearest(advice: readonly Problem[], offset: number): Problem[] {
  const before = advice.findLastIndex(({ start }) => start < offset) + 1;
  const from = Math.max(0, Math.min(before - MOST_ADVICE / 2, advice.length - MOST_ADVICE));
  return advice.slice(from, from + MOST_ADVICE);
}

async function migrationProblems(
  workspace: Workspace,
  { open, project }: ProjectFile,
): Promise<readonly Problem[]> {
  const kind = migrationKindOf(open);
  const read = kind === "sql" ? readSqlMigration : readActions;
  const own = kind ? (await read(open.source.getText())).problems : [];
  if (own.length > 0) return own;
  return workspace
    .migrated(project)
    .problems.filter(({ path }) => isSamePath(path, open.path))
    .map((problem) => placed(open, problem));
}

/** Undefined for a stray file in the folder of migrations. */
export function migrationKindOf({ path }: OpenFile): MigrationFile["kind"] | undefined {
  return migrationFileAt(dirname(path), basename(path))?.kind;
}

/** Spans from the problem's position to the line's end. One without a position goes on line 1. */
function placed(
  { source }: OpenFile,
  { path, line = 1, column = 1, ...problem }: FileProblem,
): Problem {
  const start = source.offsetAt({ line: line - 1, character: column - 1 });
  const end = source.offsetAt({ line: line - 1, character: Number.MAX_SAFE_INTEGER });
  return { ...problem, start, end };
}

const pendingSince = memoize(({ file }: Analysis) =>
  memoize((migrated: Schema) => pendingOf(file, migrated)),
);

export function modelsStatusOf(workspace: Workspace, { open, project }: ProjectFile): ModelsStatus {
  const errors = open.read().file.problems.length;
  if (errors > 0) return { kind: "broken-models", errors };
  const { schema, problems } = workspace.migrated(project);
  return schema
    ? { kind: "pending", pending: pendingSince(open.read())(schema) }
    : { kind: "broken-history", path: problems[0]?.path ?? project.migrationsDir };
}
