// What a diff cannot decide and must ask the user: renames and backfills.
import { distance } from "fastest-levenshtein";
import { baseType, isOneOf, MOMENT_TYPES, NUMBER_TYPES, TEXT_TYPES } from "../schema/casts";
import { columnNamesIn } from "../schema/expression";
import type { FieldHint, Hints, Rename } from "../schema/hints";
import { isSame } from "../schema/is-same";
import type { Name } from "../schema/names";
import type { Field, Schema, Table } from "../schema/schema";
import { ownsSequence, isRequired } from "../schema/table-parts";
import { predecessors } from "./settle-renames";

const FAMILIES = [
  TEXT_TYPES,
  [...NUMBER_TYPES, "money"],
  MOMENT_TYPES,
  ["time", "timetz"],
  ["json", "jsonb"],
  ["inet", "cidr"],
  ["bit", "varbit"],
];

function familyOf({ type }: Field, schema: Schema): string {
  const base = baseType(type, schema);
  const array = base.array === undefined ? "" : "[]";
  // An enum is text with fewer values.
  if (base.kind === "enum") return `text${array}`;
  const family = FAMILIES.find((names) => isOneOf(base, names))?.[0];
  return (family ?? (base.kind === "raw" ? base.sql : base.name)) + array;
}

function unlikeness(left: Name, right: Name): number {
  return distance(left, right) / Math.max(left.length, right.length);
}

/** The share of the larger table's fields that the other has too. */
function likeness(old: Table, table: Table): number {
  const names = new Set(old.fields.map(({ name }) => name));
  const shared = table.fields.filter(({ name }) => names.has(name)).length;
  const size = Math.max(old.fields.length, table.fields.length);
  if (size === 0)
    return old.partitionOf && old.partitionOf.bounds === table.partitionOf?.bounds ? 1 : 0;
  // One field in common is only an `id`, unless it is all that there is.
  return shared > 1 || shared === size ? shared / size : 0;
}

const ENOUGH_LIKENESS = 0.5;

/** Pairs of a dropped object and a similar new one: tables first, and the likeliest first. */
export function likelyRenames(before: Schema, after: Schema, hints: Hints): Rename[] {
  const old = predecessors(before, hints.renames);
  const tables = [...after.tables.values()].map((table) => ({
    table,
    previous: old.table(table.name),
  }));
  const kept = new Set(tables.map(({ previous }) => previous));
  const goneTables = [...before.tables.values()].filter((table) => !kept.has(table));
  const own = tables.filter(({ table }) => !table.derivedFrom);

  const tableRenames = own
    .flatMap(({ table, previous }) =>
      previous ? [] : goneTables.map((gone) => ({ gone, table, likeness: likeness(gone, table) })),
    )
    .filter((pair) => pair.likeness >= ENOUGH_LIKENESS)
    .sort(
      (a, b) =>
        b.likeness - a.likeness ||
        unlikeness(a.gone.name, a.table.name) - unlikeness(b.gone.name, b.table.name),
    )
    .map(({ gone, table }): Rename => ({ kind: "table", from: gone.name, to: table.name }));

  const fieldRenames = own.flatMap(({ table, previous }) => {
    if (!previous || table.foreign || isSame(previous, table)) return [];
    const keptFields = table.fields.map(({ name }) => old.field(table.name, name));
    const come = table.fields.filter(
      (field, index) => !keptFields[index] && !field.derivedFrom && !field.generated,
    );
    const gone = previous.fields.filter((field) => !keptFields.includes(field) && !field.generated);
    // A backfill from the old field already says what becomes of its values.
    const hintOn = (field: Field): FieldHint | undefined =>
      hints.fields.find((hint) => hint.table === table.name && hint.field === field.name);
    return gone
      .flatMap((from) => come.map((to) => ({ from, to })))
      .filter(
        ({ from, to }) =>
          familyOf(from, before) === familyOf(to, after) &&
          !columnNamesIn(hintOn(to)?.backfill).includes(from.name),
      )
      .sort((a, b) => unlikeness(a.from.name, a.to.name) - unlikeness(b.from.name, b.to.name))
      .map(({ from, to }): Rename => ({
        kind: "field",
        table: table.name,
        from: from.name,
        to: to.name,
      }));
  });
  return [...tableRenames, ...fieldRenames];
}

/** Fields of existing tables that come to be required, and for which rows may have no value. */
export function fieldsNeedingBackfill(
  before: Schema,
  after: Schema,
  hints: Hints,
): { table: Name; field: Name }[] {
  const old = predecessors(before, hints.renames);
  return [...after.tables.values()].flatMap((table) => {
    const previous = old.table(table.name);
    if (!previous || table.foreign || table.derivedFrom) return [];
    const needsValues = (field: Field): boolean => {
      if (!isRequired(table, field) || field.generated) return false;
      const hint = hints.fields.find((one) => one.table === table.name && one.field === field.name);
      if (hint?.backfill) return false;
      const kept = !hint?.recreate && old.field(table.name, field.name);
      // A default does nothing for the nulls that are there.
      if (kept) return !isRequired(previous, kept) && !hint?.using;
      const domain = field.type.kind === "domain" ? after.types.get(field.type.name) : undefined;
      return (
        !field.default && !ownsSequence(field) && !(domain?.kind === "domain" && domain.default)
      );
    };
    return table.fields.filter(needsValues).map(({ name }) => ({ table: table.name, field: name }));
  });
}
