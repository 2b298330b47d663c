import type { FieldHint, Hints } from "../../schema/hints";
import type { Name } from "../../schema/names";
import type { Field, Table } from "../../schema/schema";
import { isRequired } from "../../schema/table-parts";
import { meansSame } from "../sameness";
import { byName } from "./address";
import type { Pair } from "./top-level";

/** A field that is added, altered or dropped, alone or with its table. */
export interface FieldChange {
  readonly key: string;
  readonly pair: Pair<Table>;
  readonly old: Field | undefined;
  readonly now: Field | undefined;
  readonly hint: Omit<FieldHint, "table" | "field"> | undefined;
}

export function fieldKey(table: Name, field: Name): string {
  return `${table}/${field}`;
}

/** `:null false` says nothing on a field that `table` requires anyway. */
export function isSameField(table: Table, old: Field, now: Field): boolean {
  const spelledOut = (field: Field): Field => ({
    ...field,
    notNull: isRequired(table, field) || undefined,
  });
  return meansSame("field", old, now) || meansSame("field", spelledOut(old), spelledOut(now));
}

/** By table. New fields keep the order of the models, which becomes that of their columns. */
export function fieldChanges(pairs: readonly Pair<Table>[], hints: Hints): FieldChange[] {
  const hinted = new Map(
    hints.fields.map(({ table, field, ...hint }) => [fieldKey(table, field), hint]),
  );
  return pairs.flatMap((pair) => {
    const olds = new Map(pair.old?.fields.map((field) => [field.name, field]));
    const nows = new Map(pair.now?.fields.map((field) => [field.name, field]));
    const added = [...nows.values()].filter(({ name }) => !olds.has(name));
    return [...byName(olds.values()), ...added].flatMap(({ name }) => {
      const key = fieldKey(pair.name, name);
      const [old, now, hint] = [olds.get(name), nows.get(name), hinted.get(key)];
      const isUnchanged = old && now && pair.now && !hint && isSameField(pair.now, old, now);
      return isUnchanged ? [] : { key, pair, old, now, hint };
    });
  });
}
