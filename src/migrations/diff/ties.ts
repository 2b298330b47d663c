// A "tie" is a field's foreign key or check, which depends on other fields. When actions run one by
// one, it must be dropped before those are dropped or changed, and added only once they are ready.
import { canCompare } from "../../schema/casts";
import { columnNamesIn } from "../../schema/expression";
import type { Name } from "../../schema/names";
import type { Field, Schema } from "../../schema/schema";
import { agreeOn } from "../sameness";
import { type FieldChange, fieldKey } from "./field-changes";

export function targetOf({ foreignKey }: Field): string | undefined {
  return foreignKey && fieldKey(foreignKey.table, foreignKey.field);
}

/** The other fields that a field's check reads. */
export function checkedFields(table: Name, field: Field): string[] {
  const others = columnNamesIn(field.check).filter((name) => name !== field.name);
  return others.map((name) => fieldKey(table, name));
}

export function withoutForeignKey({ foreignKey, onDelete, onUpdate, ...field }: Field): Field {
  return field;
}

export function withoutCheck({ check, ...field }: Field): Field {
  return field;
}

export function changesType({ old, now }: FieldChange): boolean {
  return !old || !now || !agreeOn("type", old, now);
}

export function losesKey({ old, now }: FieldChange): boolean {
  return Boolean((old?.primaryKey && !now?.primaryKey) || (old?.unique && !now?.unique));
}

/** Whether a foreign key can stay in force while its two ends change, in either order. */
export function outlasts(referrer: readonly Field[], target: FieldChange, schema: Schema): boolean {
  const { old, now } = target;
  if (!old || !now || losesKey(target)) return false;
  return referrer.every(
    ({ type }) => canCompare(type, old.type, schema) && canCompare(type, now.type, schema),
  );
}

/** Tables after those that they refer to, as far as cycles allow. */
export function targetsFirst<Value extends { readonly name: Name }>(
  tables: readonly Value[],
  fieldsOf: (table: Value) => readonly Field[],
): Value[] {
  const waiting = new Map(tables.map((table) => [table.name, table]));
  const ordered: Value[] = [];
  // A chain of foreign keys can be longer than the call stack is deep.
  const path: Value[] = [];
  for (const first of tables) {
    if (waiting.delete(first.name)) path.push(first);
    for (let table = path.at(-1); table; table = path.at(-1)) {
      const name = fieldsOf(table).find(
        ({ foreignKey }) => foreignKey && waiting.has(foreignKey.table),
      )?.foreignKey?.table;
      const target = name === undefined ? undefined : waiting.get(name);
      if (target && waiting.delete(target.name)) path.push(target);
      else ordered.push(...path.splice(-1));
    }
  }
  return ordered;
}
