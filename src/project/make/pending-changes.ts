import type { Problem, Span } from "../../edn/node";
import type { Action } from "../../migrations/action";
import { diff } from "../../migrations/diff";
import type { Transition } from "../../migrations/migration";
import { settleHints } from "../../migrations/settle-hints";
import type { ModelsFile } from "../../models/models-file";
import { planMigration } from "../../plan/plan";
import type { PlanProblem, Statement, Subject } from "../../plan/statement";
import type { Hints } from "../../schema/hints";
import type { Schema } from "../../schema/schema";

/** What the models say that no migration does yet. */
export interface PendingChanges extends Transition {
  readonly models: ModelsFile;
  readonly actions: readonly Action[];
  /** Hints that are wrong, at their place in the models. */
  readonly problems: readonly Problem[];
}

/** `migrated` is the schema after the last migration. The models must be free of errors. */
export function pendingChanges(
  models: ModelsFile,
  migrated: Schema,
  wanted: Hints = models.hints,
): PendingChanges {
  const after = models.schema;
  const { hints, problems } = settleHints(migrated, after, wanted);
  return {
    models,
    before: migrated,
    after,
    hints,
    actions: diff(migrated, after, hints),
    problems: problems.map((problem) => inModels(models, problem)),
  };
}

/** Their SQL, and what stands in its way, at its place in the models. */
export function planChanges(changes: Transition & { readonly models: ModelsFile }): {
  statements: readonly Statement[];
  problems: Problem[];
} {
  const { statements, problems } = planMigration(changes.before, changes.after, changes.hints);
  return { statements, problems: problems.map((problem) => inModels(changes.models, problem)) };
}

export function inModels(models: ModelsFile, { subject, ...problem }: PlanProblem): Problem {
  const { start, end } = spanOfSubject(models, subject);
  return { ...problem, start, end };
}

/** The field's name; or, where that is dropped or derived, its model's; or the file's start. */
export function spanOfSubject(models: ModelsFile, subject: Subject | undefined): Span {
  const { table, field } = subject ?? {};
  const find = (kind: string, name?: string, model?: string): Span | undefined =>
    models.declarations.find(
      ({ address }) =>
        address.name === name &&
        (kind === "top" ? !("model" in address) : address.kind === kind) &&
        (!("model" in address) || address.model === model),
    )?.nameNode;
  const start = models.document.forms[0]?.start ?? 0;
  return (
    find("field", field, table) ??
    find("model", table) ??
    find("top", table) ?? { start, end: start + 1 }
  );
}
