// The changes in the models that have no migration yet, as the editor marks them while typing.
import type { Problem } from "../edn/node";
import { likelyRenames } from "../migrations/questions";
import { replay } from "../migrations/replay";
import type { ModelEdit } from "../models/model-edit";
import type { ModelsFile } from "../models/models-file";
import { statementsOf } from "../plan/stage";
import type { Hazard, Statement } from "../plan/statement";
import { pendingChanges, planChanges, spanOfSubject } from "../project/make/pending-changes";
import type { Rename } from "../schema/hints";
import { toKeyword } from "../schema/names";
import type { Schema } from "../schema/schema";
import { addressOfRename } from "./names";

/** A problem whose fix is an edit of the models, which is computed only on request. */
export interface Mark extends Problem {
  readonly repair?: { readonly title: string; readonly edit: ModelEdit };
}

export interface Pending {
  readonly changes: number;
  readonly marks: readonly Mark[];
}

export const LOSES_DATA = "loses-data";

/** The models must be free of errors: a model that cannot be read would look dropped. */
export function pendingOf(file: ModelsFile, migrated: Schema): Pending {
  const pending = pendingChanges(file, migrated);
  const changes = pending.actions.length;
  // Before the first migration nothing can be lost, and the plan would be the whole schema.
  if (changes === 0 || migrated.tables.size === 0) return { changes, marks: pending.problems };

  // A replayed schema shares the untouched tables, which the planner then skips.
  const plan = planChanges({ ...replay(migrated, pending.actions), models: file });
  const losses = statementsOf(plan).flatMap((statement) =>
    statement.hazards
      .filter(({ kind }) => kind === LOSES_DATA)
      .map((one) => [statement, one] as const),
  );
  const renames = losses.length > 0 ? likelyRenames(migrated, file.schema, pending.hints) : [];
  const marks = losses.map(([statement, hazard]) => lossMark(file, statement, hazard, renames));
  return { changes, marks: [...pending.problems, ...plan.problems, ...marks] };
}

/** A drop that looks like half of a rename is marked on the new name, where the user just typed. */
function lossMark(
  file: ModelsFile,
  { subject }: Statement,
  hazard: Hazard,
  renames: readonly Rename[],
): Mark {
  const mark = { code: LOSES_DATA, severity: "warning" } as const;
  const cause = `The next migration loses data. ${hazard.message}`;
  const rename = renames.find((one) =>
    one.kind === "field"
      ? one.table === subject?.table && one.from === subject.field
      : one.kind === "table" && one.from === subject?.table && subject.field === undefined,
  );
  if (!rename) {
    const { start, end } = spanOfSubject(file, subject);
    return { ...mark, start, end, message: [cause, hazard.advice ?? []].flat().join(" ") };
  }
  const renamed =
    "table" in rename ? { table: rename.table, field: rename.to } : { table: rename.to };
  const { start, end } = spanOfSubject(file, renamed);
  const old = `:${toKeyword(rename.from)}`;
  return {
    ...mark,
    start,
    end,
    message: `${cause} If this is ${old} under a new name, add :migrate {:renamed-from ${old}}.`,
    repair: {
      title: `Keep the data: mark as renamed from ${old}`,
      edit: { kind: "set-hint", target: addressOfRename(rename), hint: "renamed-from", value: old },
    },
  };
}
