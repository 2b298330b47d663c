// Compares the hints with the history. One that has nothing left to do is dropped, as after a
// merge; one that cannot be right is reported, since ignoring it could lose data.
import { keyword } from "../models/check/unknown-name";
import { nearest } from "../models/problems";
import { columnNamesIn } from "../schema/expression";
import type { ChoicesHint, FieldHint, Hints } from "../schema/hints";
import type { Schema } from "../schema/schema";
import { fieldOf, fieldsOf } from "../schema/table-parts";
import { needsZone, withTimeZones } from "../schema/time-zone-hints";
import { type HintProblem, hintProblem } from "./hint-problem";
import { agreeOn } from "./sameness";
import { predecessors, settleRenames } from "./settle-renames";

export function settleHints(
  before: Schema,
  after: Schema,
  hints: Hints,
): { readonly hints: Hints; readonly problems: readonly HintProblem[] } {
  const problems: HintProblem[] = [];
  const renames = settleRenames(before, after, hints.renames, problems);
  const old = predecessors(before, renames);

  const settleField = (hint: FieldHint): FieldHint[] => {
    const table = after.tables.get(hint.table);
    const field = table && fieldOf(after, table, hint.field);
    const oldTable = old.table(hint.table);
    if (!table || !field || !oldTable) return [];
    const subject = { table: hint.table, field: hint.field };
    const known = [...fieldsOf(after, table), ...fieldsOf(before, oldTable)].map(
      ({ name }) => name,
    );
    const renamedAway = renames.flatMap((one) =>
      one.kind === "field" && one.table === hint.table && !fieldOf(after, table, one.from)
        ? one
        : [],
    );
    for (const name of [hint.backfill, hint.using, hint.usingBack].flatMap(columnNamesIn)) {
      const meant = renamedAway.find(({ from }) => from === name)?.to;
      if (known.includes(name) && meant === undefined) continue;
      const suggestion = meant ?? nearest(name, known);
      const wayOut =
        suggestion === undefined ? "Correct the name." : `Did you mean ${keyword(suggestion)}?`;
      const cause = `The hint on ${keyword(hint.field)} reads ${keyword(name)}, but ${keyword(hint.table)} has no such field.`;
      problems.push(
        hintProblem("unknown-field", `${cause} Hints use the new names. ${wayOut}`, subject),
      );
    }

    const oldField = old.field(hint.table, hint.field);
    if (oldField && !hint.recreate) {
      const keepsType = agreeOn("type", oldField, field);
      // A domain keeps its name when the type under it changes.
      const isZoneUsed = needsZone(before, oldField, after, field, hint);
      return (hint.backfill ?? hint.using ?? hint.copyOf ?? (!keepsType || isZoneUsed))
        ? [hint]
        : [];
    }
    if (hint.using && !hint.recreate && !field.derivedFrom && !table.derivedFrom) {
      const message = `:using converts the values of a column, but ${keyword(hint.field)} is new. Add :renamed-from if it has a new name, or use :backfill.`;
      problems.push(hintProblem("using-on-new-field", message, subject));
    }
    const recreate = oldField && hint.recreate;
    const { backfill, timeZone } = hint;
    return (backfill ?? recreate)
      ? [
          {
            ...subject,
            ...(backfill && { backfill }),
            ...(backfill && timeZone && { timeZone }),
            ...(recreate && { recreate }),
          },
        ]
      : [];
  };

  const settleChoices = (hint: ChoicesHint): ChoicesHint[] => {
    const [oldType, type] = [old.type(hint.type), after.types.get(hint.type)];
    if (oldType?.kind !== "enum" || type?.kind !== "enum") return [];
    const values = hint.values.filter(([from, to]) => {
      if (from === to || (!oldType.choices.includes(from) && oldType.choices.includes(to)))
        return false;
      if (oldType.choices.includes(from) && type.choices.includes(to)) return true;
      const [value, choices, when] = type.choices.includes(to)
        ? [from, oldType.choices, "had"]
        : [to, type.choices, "has"];
      const list = choices.map((choice) => JSON.stringify(choice)).join(", ");
      const message = `The hint on ${keyword(hint.type)} names ${JSON.stringify(value)}, but the choices it ${when} are ${list}.`;
      problems.push(hintProblem("unknown-choice", message, { table: type.model }));
      return false;
    });
    return values.length > 0 ? [{ type: hint.type, values }] : [];
  };

  const fields = withTimeZones(before, after, old, hints.fields.flatMap(settleField));
  return { hints: { renames, fields, choices: hints.choices.flatMap(settleChoices) }, problems };
}
