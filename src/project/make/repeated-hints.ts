import type { Problem } from "../../edn/node";
import type { Subject } from "../../plan/statement";
import { isSame } from "../../schema/is-same";
import type { History } from "../history/history";
import { inModels, type PendingChanges } from "./pending-changes";

/**
 * Hints that the last generated migration holds too, and that would act again, as a swap or a
 * `:using` does. They come back into the models by an undo, a merge, or a crash inside `make`.
 */
export function repeatedHints(history: History, changes: PendingChanges): Problem[] {
  const { hints, answers, models } = changes;
  const converting = hints.fields.filter((hint) => hint.using ?? hint.recreate);
  const last = history.migrations.findLast(({ kind }) => kind === "generated");
  if (!last || hints.renames.length + converting.length + hints.choices.length === 0) return [];

  const spent = history.transitionOf(last).hints;
  const subjects: Subject[] = [
    ...hints.renames
      .filter((rename) => spent.renames.some((old) => isSame(old, rename)))
      .filter((rename) => !answers.renames.some((answer) => isSame(answer, rename)))
      .map((one) => ("table" in one ? { table: one.table, field: one.to } : { table: one.to })),
    ...converting.filter(({ table, field, using, recreate }) =>
      spent.fields.some(
        (old) =>
          old.table === table &&
          old.field === field &&
          old.recreate === recreate &&
          isSame(old.using, using),
      ),
    ),
    ...hints.choices
      .filter(({ type, values }) =>
        spent.choices.some(
          (old) => old.type === type && isSame(old.values.toSorted(), values.toSorted()),
        ),
      )
      .map(({ type }) => ({ table: type })),
  ];
  const message =
    `${last.fileName} already holds this :migrate hint, and it would change the data a second ` +
    "time. Remove the hint. If you do mean it again, run `tablewright make --repeat-hints`.";
  return subjects.map((subject) =>
    inModels(models, { severity: "error", code: "repeated-hint", message, subject }),
  );
}
