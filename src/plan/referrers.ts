// The columns that refer to a key with a `:using`, directly or through others. Each must end up
// with the new key of the row that it pointed at.
import { baseType, canCompare, isOneOf, TEXT_TYPES } from "../schema/casts";
import { partsOf } from "../schema/expression";
import type { FieldHint } from "../schema/hints";
import { isSame } from "../schema/is-same";
import { type ForeignKey, foreignKeysOf } from "../schema/references";
import type { Schema, Table } from "../schema/schema";
import { ancestorsOf, primaryKeyOf } from "../schema/table-parts";
import type { Id } from "./identity";
import type { Column, Side } from "./side";

export interface ColumnPair {
  readonly column: Id;
  readonly key: Id;
}

/** A foreign key, or the link between a copy of a row and that row. */
export interface KeyReference {
  readonly table: Id;
  readonly target: Id;
  readonly pairs: readonly ColumnPair[];
  /** It is a foreign key both before and after the change. */
  readonly isKept: boolean;
}

export interface Referrers {
  /** The references through which each column gets its new values. */
  readonly moved: ReadonlyMap<Id, readonly KeyReference[]>;
  /** The same for generated columns and partition keys, which cannot be given new values. */
  readonly fixed: ReadonlyMap<Id, readonly KeyReference[]>;
}

interface Sides {
  readonly before: Side;
  readonly after: Side;
  /** Whichever of `before` and `after` is later in the history. */
  readonly later: Side;
  readonly detached: ReadonlySet<Id>;
}

/** The fields in all tables that a `:using` may reach, so that those tables are planned too. */
export function possibleReferrers(
  schemas: readonly Schema[],
  hints: readonly FieldHint[],
): FieldHint[] {
  const converting = hints.filter(({ using, usingBack }) => using ?? usingBack);
  if (converting.length === 0) return [];
  const referrers = new Map<string, FieldHint[]>();
  for (const schema of schemas) {
    for (const table of schema.tables.values()) {
      for (const { fields, references } of foreignKeysOf(table)) {
        const target = schema.tables.get(references.table);
        for (const { name } of target ? [target, ...ancestorsOf(schema, target)] : []) {
          const known = referrers.get(name) ?? [];
          known.push(...fields.map((field) => ({ table: table.name, field })));
          referrers.set(name, known);
        }
      }
    }
  }
  const reached = new Map(converting.map((hint) => [hint.table, hint]));
  // The loop also reaches the tables that it adds.
  for (const table of reached.keys())
    for (const field of referrers.get(table) ?? []) reached.set(field.table, field);
  return [...reached.values()];
}

/** `converted` are the columns with a `:using` in the direction that is being planned. */
export function referrersOf(
  sides: Sides,
  converted: readonly Id[],
  hints: ReadonlyMap<Id, FieldHint>,
): Referrers {
  const [moved, fixed] = [new Map<Id, KeyReference[]>(), new Map<Id, KeyReference[]>()];
  if (converted.length === 0) return { moved, fixed };
  const references = [...referencesOf(sides), ...copiesOf(sides, hints)]
    .map((reference) => ({
      ...reference,
      pairs: reference.pairs.filter((pair) => lasts(sides, reference, pair)),
    }))
    .filter(({ table, target }) => [table, target].every((id) => hasRows(sides, id)));
  const changing = new Set(converted);
  for (const changed of changing) {
    for (const reference of references) {
      for (const { column } of reference.pairs.filter(({ key }) => key === changed)) {
        const found = isFixed(sides, column) ? fixed : moved;
        found.set(column, [...(found.get(column) ?? []), reference]);
        if (found === moved) changing.add(column);
      }
    }
  }
  return { moved, fixed };
}

function tie(side: Side, table: Table, { fields, references }: ForeignKey): KeyReference[] {
  const target = side.schema.tables.get(references.table);
  if (!target) return [];
  const pairs = fields.map((field, index) => ({
    column: side.column(table, field),
    key: side.column(target, references.fields[index] ?? ""),
  }));
  const [tableId, targetId] = [side.of("table", table.name), side.of("table", target.name)];
  return [{ table: tableId, target: targetId, pairs, isKept: false }];
}

/** The later schema says what a column refers to. Where it says nothing, the earlier one does. */
function referencesOf({ before, after, later, detached }: Sides): KeyReference[] {
  const referencesIn = (side: Side): KeyReference[] =>
    [...side.tables].flatMap(([id, table]) => {
      // A detached partition is not reached through its parent, so it takes over the foreign keys.
      const above = detached.has(id) && table.partitionOf ? ancestorsOf(side.schema, table) : [];
      return [table, ...above].flatMap(foreignKeysOf).flatMap((key) => tie(side, table, key));
    });
  const [olds, nows] = [referencesIn(later === after ? before : after), referencesIn(later)];
  const known = new Set(olds.map((reference) => JSON.stringify(reference)));
  const referring = new Set(nows.flatMap(({ pairs }) => pairs.map(({ column }) => column)));
  return [
    ...nows.map((reference) => ({ ...reference, isKept: known.has(JSON.stringify(reference)) })),
    ...olds.filter(({ pairs }) => pairs.some(({ column }) => !referring.has(column))),
  ];
}

/** A copy of a row refers to that row, and to whatever that row refers to. */
function copiesOf({ later }: Sides, hints: ReadonlyMap<Id, FieldHint>): KeyReference[] {
  const copies = new Map(
    [...hints.values()].flatMap(({ table, copyOf }) => (copyOf ? [[table, copyOf] as const] : [])),
  );
  return [...copies].flatMap((names) => {
    const [table, source] = names.map((name) => later.schema.tables.get(name));
    if (!table || !source) return [];
    const fields = primaryKeyOf(source);
    const own = { fields, references: { table: source.name, fields } };
    return [own, ...foreignKeysOf(source)].flatMap((key) => tie(later, table, key));
  });
}

function hasRows({ before, after }: Sides, table: Id): boolean {
  return [before, after].every(({ tables }) => tables.has(table) && !tables.get(table)?.foreign);
}

export function areComparable(side: Side, { column, key }: ColumnPair): boolean {
  const [own, theirs] = [side.columns.get(column), side.columns.get(key)];
  return Boolean(own && theirs && canCompare(own.field.type, theirs.field.type, side.schema));
}

/** Whether exactly one of the two has a raw type. Only a foreign key proves those comparable. */
export function isHalfRaw({ columns, schema }: Side, { column, key }: ColumnPair): boolean {
  const types = [column, key].flatMap((id) => columns.get(id)?.field.type ?? []);
  return types.filter((type) => baseType(type, schema).kind === "raw").length === 1;
}

function keepsType({ before, after }: Sides, column: Id): boolean {
  const [from, to] = [before, after].map(({ columns, schema }) => {
    const type = columns.get(column)?.field.type;
    return type && baseType(type, schema);
  });
  return isSame(from, to);
}

/**
 * Whether the column can hold the key on both sides, if only as text. One that has the key's new
 * type all along was filled with the new keys beforehand.
 */
function lasts(sides: Sides, { isKept }: KeyReference, pair: ColumnPair): boolean {
  const partsWithKey = isHalfRaw(sides.before, pair) !== isHalfRaw(sides.after, pair);
  if (!isKept && partsWithKey && keepsType(sides, pair.column)) return false;
  return [sides.before, sides.after].every((side) => {
    const column = side.columns.get(pair.column);
    if (!column || !side.columns.has(pair.key)) return false;
    const isText = isOneOf(baseType(column.field.type, side.schema), TEXT_TYPES);
    return areComparable(side, pair) || (isText && !keepsType(sides, pair.column));
  });
}

function isFixed(sides: Sides, id: Id): boolean {
  const { after } = sides;
  const column = after.columns.get(id);
  const partitions = ({ field }: Column, table: Table): boolean =>
    (table.partitionBy?.keys ?? [])
      .flatMap(partsOf)
      .some(
        (part) =>
          part.kind === "column" &&
          part.name === field.name &&
          after.column(table, part.name) === id,
      );
  if (!column) return false;
  if (column.field.generated) return true;
  return (
    keepsType(sides, id) && [...after.tables.values()].some((table) => partitions(column, table))
  );
}
