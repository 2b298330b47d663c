// The actions for tables and their fields.
import { canCompare } from "../../schema/casts";
import type { Hints } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import { withMembers } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import type { Field, Schema, Table } from "../../schema/schema";
import { keyFieldsOf } from "../../schema/table-parts";
import type { Action } from "../action";
import { agreeOn } from "../sameness";
import { addressOf } from "./address";
import { type FieldChange, fieldChanges, fieldKey, isSameField } from "./field-changes";
import {
  changesType,
  checkedFields,
  losesKey,
  outlasts,
  targetOf,
  targetsFirst,
  withoutCheck,
  withoutForeignKey,
} from "./ties";
import type { Pair } from "./top-level";

export function columnActions(
  before: Schema,
  after: Schema,
  pairs: readonly Pair<Table>[],
  hints: Hints,
): Record<"dropped" | "defined", Action[]> {
  const changes = fieldChanges(pairs, hints);
  const droppedColumns = changes.filter(({ pair, now }) => pair.now && !now);
  const droppedTables = targetsFirst(
    pairs.flatMap(({ old, now }) => (old && !now ? old : [])),
    ({ fields }) => fields,
  ).reverse();
  const dropOrder = [
    ...droppedColumns.map(({ key }) => key),
    // A table is dropped in one step, so a foreign key to itself never blocks that.
    ...droppedTables.map(({ name }) => name),
  ];
  const loosened = loosenTies(before, after, changes, dropOrder);

  const dropped: Action[] = [
    ...loosened.map(({ pair, old, now }) => alterField(pair, old, now)),
    ...droppedColumns.flatMap(({ pair, old }): Action[] =>
      old ? [{ ...addressOf(old, pair.old), verb: "drop", kind: "field" }] : [],
    ),
    ...droppedTables.map((table): Action => ({ ...addressOf(table), verb: "drop", kind: "table" })),
  ];
  const remaining = new Map(changes.map((change) => [change.key, change]));
  for (const { key, pair, old, now: loose } of loosened) {
    const change = remaining.get(key) ?? { key, pair, old, now: old, hint: undefined };
    remaining.set(key, { ...change, old: loose });
  }
  const defined = [...defineFields(pairs, [...remaining.values()]), ...pairs.flatMap(keyOrder)];
  return { dropped, defined };
}

function alterField(
  pair: Pair<Table>,
  previous: Field,
  definition: Field,
  hint?: FieldChange["hint"],
): Action {
  const address = addressOf(previous, pair.old ?? pair.now);
  return {
    ...address,
    verb: "alter",
    kind: "field",
    definition,
    previous,
    ...(hint && { fieldHint: hint }),
  };
}

interface Loosened extends FieldChange {
  readonly old: Field;
  readonly now: Field;
}

/** The fields that must first drop a foreign key or a check, each as it is without that. */
function loosenTies(
  before: Schema,
  after: Schema,
  changes: readonly FieldChange[],
  dropOrder: readonly string[],
): Loosened[] {
  if (!changes.some(({ old }) => old)) return [];
  const byKey = new Map(changes.map((change) => [change.key, change]));
  const turns = new Map(dropOrder.map((key, turn) => [key, turn]));
  const turnOf = (table: Name, field: Name): number =>
    turns.get(fieldKey(table, field)) ?? turns.get(table) ?? Infinity;

  const loosen = (table: Table, old: Field): Field => {
    const change = byKey.get(fieldKey(table.name, old.name));
    const turn = turnOf(table.name, old.name);
    const goesBy = (other: FieldChange): boolean =>
      turn < Infinity && turn <= turnOf(other.pair.name, other.old?.name ?? "");
    const target = byKey.get(targetOf(old) ?? "");
    const keyHolds = target
      ? goesBy(target) || outlasts([old, change?.now ?? old], target, after)
      : !change?.now || !changesType(change) || targetOf(change.now) === targetOf(old);
    const checkChanges = change !== undefined && !agreeOn("check", old, change.now);
    const checked = [
      ...(change?.now ? [change] : []),
      ...checkedFields(table.name, old).flatMap((key) => byKey.get(key) ?? []),
    ];
    const checkHolds =
      !checkChanges || checked.every((other) => goesBy(other) || !breaksCheck(other, after));
    const field = keyHolds || !old.foreignKey ? old : withoutForeignKey(old);
    return checkHolds || !old.check ? field : withoutCheck(field);
  };
  return [...before.tables.values()]
    .flatMap((table) =>
      table.fields.flatMap((old) => {
        const now = old.foreignKey || old.check ? loosen(table, old) : old;
        if (now === old) return [];
        const pair = { name: table.name, old: table, now: after.tables.get(table.name) };
        return { key: fieldKey(table.name, old.name), pair, old, now, hint: undefined };
      }),
    )
    .sort((a, b) => (a.key < b.key ? -1 : 1));
}

function breaksCheck({ old, now }: FieldChange, schema: Schema): boolean {
  return (
    !old ||
    !now ||
    !(canCompare(old.type, now.type, schema) || canCompare(now.type, old.type, schema))
  );
}

/** Creates, adds and alters. A foreign key or check on a field that is not ready comes last. */
function defineFields(pairs: readonly Pair<Table>[], changes: readonly FieldChange[]): Action[] {
  const isStructural = (change: FieldChange): boolean =>
    changesType(change) ||
    change.old?.primaryKey !== change.now?.primaryKey ||
    change.old?.unique !== change.now?.unique;
  const unready = new Set(
    changes.filter((change) => change.now && isStructural(change)).map(({ key }) => key),
  );
  const actions: Action[] = [];
  const ties: Action[] = [];
  const readyPart = (pair: Pair<Table>, field: Field, old?: Field): Field => {
    const target = targetOf(field);
    const isNewKey = target !== undefined && !(old && target === targetOf(old));
    const isNewCheck = !agreeOn("check", old, field);
    let part = isNewKey && unready.has(target) ? withoutForeignKey(field) : field;
    if (isNewCheck && checkedFields(pair.name, field).some((key) => unready.has(key)))
      part = withoutCheck(part);
    if (part !== field) ties.push(alterField(pair, part, field));
    return part;
  };

  const created = pairs.flatMap((pair) =>
    pair.now && !pair.old ? { ...pair, now: pair.now } : [],
  );
  for (const pair of targetsFirst(created, ({ now }) => now.fields)) {
    for (const { name } of pair.now.fields) unready.delete(fieldKey(pair.name, name));
    const definition = {
      ...withMembers(pair.now, () => []),
      fields: pair.now.fields.map((field) => readyPart(pair, field)),
    };
    actions.push({ ...addressOf(pair.now), verb: "create", kind: "table", definition });
  }
  // A table has one primary key, so the field that gives it up goes first.
  const turnOf = (change: FieldChange): number => (change.old ? (losesKey(change) ? 0 : 2) : 1);
  const inPlace = changes
    .filter(({ pair }) => pair.old && pair.now)
    .sort((a, b) => turnOf(a) - turnOf(b));
  for (const { key, pair, old, now, hint } of inPlace) {
    if (!now || !pair.now) continue;
    unready.delete(key);
    const definition = readyPart(pair, now, old);
    if (!old) {
      actions.push({
        ...addressOf(now, pair.old),
        verb: "create",
        kind: "field",
        definition,
        ...(hint && { fieldHint: hint }),
      });
    } else if (hint ?? !isSameField(pair.now, old, definition))
      actions.push(alterField(pair, old, definition, hint));
  }
  return [...actions, ...ties];
}

/** Fields that are added come last in the history, wherever they stand in the models. */
function keyOrder({ old, now }: Pair<Table>): Action[] {
  if (!old || !now) return [];
  const key = keyFieldsOf(now);
  if (key.length < 2 || isSame(keyFieldsOf(old), key)) return [];
  return [{ ...addressOf(old), verb: "order-key", kind: "table", fields: key }];
}
