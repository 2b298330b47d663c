import type { Problem, Span } from "../../edn/node";
import type { Action } from "../../migrations/action";
import { diff } from "../../migrations/diff";
import type { Transition } from "../../migrations/migration";
import { settleHints } from "../../migrations/settle-hints";
import type { Owner } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { readModels } from "../../models/read-models";
import { planMigration } from "../../plan/plan";
import type { Stage } from "../../plan/stage";
import type { PlanProblem, Subject } from "../../plan/statement";
import { type Hints, NO_HINTS } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import type { Schema } from "../../schema/schema";

/** The changes in the models that have no migration yet. */
export interface PendingChanges extends Transition {
  readonly models: ModelsFile;
  readonly actions: readonly Action[];
  /** Hints that are wrong, with their spans in the models. */
  readonly problems: readonly Problem[];
  /** The hints that came from outside the text, as answers to questions. */
  readonly answers: Hints;
}

/** `migrated` is the schema after the last migration. The models must be free of errors. */
export function pendingChanges(
  models: ModelsFile,
  migrated: Schema,
  answers: Hints = NO_HINTS,
): PendingChanges {
  const after = sharingTables(models, migrated);
  const { hints, problems } = settleHints(migrated, after, models.hints);
  return {
    models,
    before: migrated,
    after,
    hints,
    answers,
    actions: diff(migrated, after, hints),
    problems: problems.map((problem) => inModels(models, problem)),
  };
}

/** Takes each unchanged table from `migrated`, so that later steps tell it by its identity. */
function sharingTables({ schema, hints }: ModelsFile, migrated: Schema): Schema {
  // Where two names are swapped, a table may look the same and yet have changed.
  if (hints.renames.length > 0) return schema;
  const tables = new Map(schema.tables);
  for (const [name, table] of migrated.tables) {
    if (isSame(tables.get(name), table)) tables.set(name, table);
  }
  return { ...schema, tables };
}

/** The models are read again, so that what traits derive follows the answers too. */
export function withAnswers(changes: PendingChanges, more: Partial<Hints>): PendingChanges {
  const { renames = [], fields = [] } = more;
  if (renames.length + fields.length === 0) return changes;
  const answers: Hints = {
    ...changes.answers,
    renames: [...changes.answers.renames, ...renames],
    fields: [...changes.answers.fields, ...fields],
  };
  return withText({ ...changes, answers }, changes.models.document.text);
}

export function withText(changes: PendingChanges, text: string): PendingChanges {
  const { before, answers } = changes;
  const models = readModels(text, { cache: changes.models.cache, answers });
  const answered = pendingChanges(models, before, answers);
  return { ...answered, problems: [...models.problems, ...answered.problems] };
}

/**
 * The changes' SQL, and the planner's problems with their spans in the models. It is far quicker on
 * the result of `replay`, whose untouched tables are the same objects on both sides.
 */
export function planChanges(changes: Transition & { readonly models: ModelsFile }): {
  stages: readonly Stage[];
  problems: Problem[];
} {
  const { stages, problems } = planMigration(changes.before, changes.after, changes.hints);
  return { stages, problems: problems.map((problem) => inModels(changes.models, problem)) };
}

export function inModels(models: ModelsFile, { subject, ...problem }: PlanProblem): Problem {
  const { start, end } = spanOfSubject(models, subject);
  return { ...problem, start, end };
}

/** The field's name or its trait; where it is dropped, its model's name; or the file's start. */
export function spanOfSubject(models: ModelsFile, { table, field }: Subject = {}): Span {
  const owners: Owner[] = [];
  if (table !== undefined) {
    if (field !== undefined) owners.push({ kind: "field", model: table, name: field });
    owners.push({ kind: "model", name: table }, { kind: "type", name: table });
  }
  const start = models.document.forms[0]?.start ?? 0;
  const spans = owners.map((owner) => models.sourceMap.spanOf({ owner }));
  return spans.find(({ end }) => end > 0) ?? { start, end: start + 1 };
}
