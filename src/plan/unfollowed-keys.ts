// Keys that get new values other than by a `:using`. Their old values are gone by then, so the rows
// that refer to them cannot be updated, and may end up pointing at other rows.
import { foreignKeysOf } from "../schema/references";
import type { Change } from "./change";
import { columnLabel } from "./hazards";
import { withTheirSources } from "./hint-sql";
import type { Id } from "./identity";
import type { Column } from "./side";
import type { PlanProblem } from "./statement";

export function unfollowedKeys(change: Change): PlanProblem[] {
  const { after } = change;
  return [...after.tables.values()].flatMap((table) =>
    foreignKeysOf(table).flatMap(({ fields, references }) => {
      const target = after.schema.tables.get(references.table) ?? table;
      return fields.flatMap((field, index) => {
        const column = after.columns.get(after.column(table, field));
        const key = after.columns.get(after.column(target, references.fields[index] ?? ""));
        return column && key ? problemOf(change, column, key) : [];
      });
    }),
  );
}

function problemOf(change: Change, column: Column, key: Column): PlanProblem[] {
  const getsNewValues = (id: Id): boolean => {
    const hint = change.hintOf(id);
    return Boolean(hint?.using ?? hint?.follows);
  };
  const { before } = change;
  if (!before.columns.has(column.id) || getsNewValues(column.id)) return [];
  const [label, keyLabel] = [column, key].map(({ table, field }) => columnLabel(table, field));
  const warning = (message: string): PlanProblem[] => {
    const subject = { table: key.table.name, field: key.field.name };
    return [{ severity: "warning", code: "unfollowed-key", message, subject }];
  };
  if (change.hintOf(key.id)?.isRecreated) {
    return warning(
      `${keyLabel} is made anew, while ${label} keeps its old values and may point at other rows. Give the key a :using instead of :recreate.`,
    );
  }
  if (!key.field.generated || !before.columns.has(key.id) || column.field.generated) return [];
  if (!withTheirSources(change, [key.id]).some(getsNewValues)) return [];
  return warning(
    `${keyLabel} is generated from a column that gets new values, and ${label} does not follow. If the key's values change, make it a plain column first, and give it a :using.`,
  );
}
