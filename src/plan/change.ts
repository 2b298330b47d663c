import type { Expression } from "../schema/expression";
import type { ChoicesHint, FieldHint, Hints } from "../schema/hints";
import type { Name } from "../schema/names";
import type { Schema } from "../schema/schema";
import { detachedTables } from "./detached";
import { declaringTable, type Id, identify, reverseRenames } from "./identity";
import { affectedTables } from "./affected-tables";
import { possibleReferrers, type Referrers, referrersOf } from "./referrers";
import { type Side, sideOf } from "./side";
import { supersededTypes } from "./superseded-types";

export type Direction = "forward" | "backward";

/** What a column's hint asks for in the direction that is being planned. */
export interface ColumnHint {
  readonly backfill?: Expression;
  readonly using?: Expression;
  readonly timeZone?: string;
  /** The column refers to a key with a `:using`, and takes its new values from that key. */
  readonly follows?: true;
  readonly isRecreated?: true;
  /** Whether the hint also says how to convert in the other direction. */
  readonly isReversible: boolean;
}

/** Two schemas, and which of their objects are the same. */
export interface Change {
  readonly direction: Direction;
  readonly before: Side;
  readonly after: Side;
  /** The side whose names the hints' expressions use: the later one in the history. */
  readonly hinted: Side;
  readonly hintOf: (column: Id) => ColumnHint | undefined;
  readonly referrers: Referrers;
  /** Whether any hint computes values, and so may read what is about to be dropped. */
  readonly computesValues: boolean;
  /** Maps renamed and merged enum values to their new ones, by the type's id after the change. */
  readonly choicesOf: (type: Id) => ReadonlyMap<string, string>;
  /** The id that an old type has after the change, even if it is dropped and recreated. */
  readonly successorOf: (oldType: Name) => Id;
  readonly detached: ReadonlySet<Id>;
}

export function changeOf(
  earlier: Schema,
  later: Schema,
  hints: Hints,
  direction: Direction,
): Change {
  const isForward = direction === "forward";
  const [from, to] = isForward ? [earlier, later] : [later, earlier];
  const renames = isForward ? hints.renames : reverseRenames(hints.renames);
  const inScope = affectedTables(from, to, {
    ...hints,
    fields: [...hints.fields, ...possibleReferrers([from, to], hints.fields)],
  });
  const detached = detachedTables(from, to, renames);

  // Objects are first matched by name. Those that cannot be altered then get different ids.
  const namesakes = sideOf(identify(from, { renames, detached }), inScope, detached);
  const after = sideOf(identify(to, { detached }), inScope, detached);
  const hintsById = fieldHintsById(isForward ? after : namesakes, hints.fields);
  const choices = new Map(
    hints.choices.map((hint) => [
      (isForward ? after : namesakes).of("type", hint.type),
      isForward ? new Map(hint.values) : reverseChoices(hint, earlier, hints),
    ]),
  );
  const choicesOf = (type: Id): ReadonlyMap<string, string> => choices.get(type) ?? new Map();
  const ownHint = (column: Id): ColumnHint | undefined => {
    const hint = hintsById.get(column);
    if (!hint) return undefined;
    const { backfill, using, usingBack, timeZone, recreate } = hint;
    return isForward
      ? { backfill, using, timeZone, isRecreated: recreate, isReversible: usingBack !== undefined }
      : { using: usingBack, timeZone, isReversible: using !== undefined };
  };
  const computesValues = [...hintsById.keys()]
    .map(ownHint)
    .some((hint) => hint?.using ?? hint?.backfill);

  const superseded = new Set([
    ...supersededTypes(namesakes, after, choicesOf, computesValues),
    ...supersededStorage(namesakes, after, hintsById),
  ]);
  const before =
    superseded.size === 0
      ? namesakes
      : sideOf(identify(from, { renames, detached, superseded }), inScope, detached);
  const hinted = isForward ? after : before;
  const referrers = referrersOf(
    { before, after, later: hinted, detached },
    [...hintsById.keys()].filter((id) => ownHint(id)?.using),
    hintsById,
  );
  const hintOf = (column: Id): ColumnHint | undefined =>
    referrers.moved.has(column)
      ? { isReversible: true, ...ownHint(column), follows: true }
      : ownHint(column);
  const successorOf = (oldType: Name): Id => namesakes.of("type", oldType);
  return {
    direction,
    before,
    after,
    hinted,
    hintOf,
    referrers,
    computesValues,
    choicesOf,
    successorOf,
    detached,
  };
}

function fieldHintsById(side: Side, hints: readonly FieldHint[]): Map<Id, FieldHint> {
  const byId = new Map<Id, FieldHint>();
  if (hints.length === 0) return byId;
  const byName = new Map(hints.map((hint) => [`${hint.table} ${hint.field}`, hint]));
  for (const { id, table, field } of side.columns.values()) {
    const hint = byName.get(`${declaringTable(side.schema, table, field.name).name} ${field.name}`);
    if (hint) byId.set(id, hint);
  }
  return byId;
}

/** A value that others were merged into is not reverted, since they cannot be told apart again. */
function reverseChoices(hint: ChoicesHint, earlier: Schema, hints: Hints): Map<string, string> {
  const rename = hints.renames.find(({ kind, to }) => kind === "type" && to === hint.type);
  const type = earlier.types.get(rename?.from ?? hint.type);
  const forward = new Map(hint.values);
  const kept = (type?.kind === "enum" ? type.choices : []).filter((value) => !forward.has(value));
  const pairs = hint.values.filter(([, value]) => !kept.includes(value)).toReversed();
  return new Map(pairs.map(([old, value]) => [value, old]));
}

/** Tables and columns that are recreated, since their values cannot or must not stay. */
function supersededStorage(before: Side, after: Side, hints: ReadonlyMap<Id, FieldHint>): Id[] {
  const ids: Id[] = [];
  for (const [id, table] of after.tables) {
    const old = before.tables.get(id);
    if (old && (old.foreign === undefined) !== (table.foreign === undefined)) ids.push(id);
  }
  for (const { id, field } of after.columns.values()) {
    const old = before.columns.get(id)?.field;
    if (!old) continue;
    const becomesGenerated = field.generated !== undefined && old.generated === undefined;
    if (becomesGenerated || hints.get(id)?.recreate) ids.push(id);
  }
  return ids;
}
