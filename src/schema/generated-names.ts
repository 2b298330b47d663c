// The names of constraints and sequences that the models leave unnamed. They depend on the
// schema alone and never on its history, so a migrated database has those of a fresh one.
import {
  byteLength,
  compareText,
  cutName,
  MAX_NAME_BYTES,
  type Name,
  sqlNameOf,
  sqlPathOf,
} from "./names";
import { memoize } from "./memoize";
import type { Field, Schema, Table } from "./schema";
import { hasOwnUnique, ownsSequence, keyFieldsOf } from "./table-parts";

export type Suffix = "pkey" | "key" | "fkey" | "check" | "seq";

/** Where a name must be unique: among its schema's relations, its table's constraints, or both. */
type UniqueWithin = "schema" | "table" | "both";

const UNIQUE_WITHIN: Readonly<Record<Suffix, UniqueWithin>> = {
  pkey: "both",
  key: "both",
  fkey: "table",
  check: "table",
  seq: "schema",
};

/** A request for a generated name, with the namespaces in which it must be unique. */
interface Claim {
  readonly key: string;
  readonly table: Name;
  readonly slots: readonly string[];
}

/** FNV-1a. It is part of the names in users' databases, so it must never change. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hash >>> 0;
}

/** Ends a name with a short hash of `seed`, within 63 bytes. */
export function hashedName(name: string, seed: string): string {
  const ending = `_${hashOf(seed).toString(16).padStart(8, "0")}`;
  return cutName(name, MAX_NAME_BYTES - ending.length) + ending;
}

/** The name that PostgreSQL gives the sequence of a serial: it shortens the longer part first. */
export function defaultSequenceName(table: string, column: string): string {
  let tableBytes = byteLength(table);
  let columnBytes = byteLength(column);
  while (tableBytes + columnBytes > MAX_NAME_BYTES - "__seq".length) {
    if (tableBytes > columnBytes) tableBytes--;
    else columnBytes--;
  }
  return `${cutName(table, tableBytes)}_${cutName(column, columnBytes)}_seq`;
}

function usualName(tableName: string, field: Field | undefined, suffix: Suffix): string {
  if (!field) return cutName(`${tableName}_${suffix}`);
  if (suffix === "seq") return defaultSequenceName(tableName, sqlNameOf(field));
  return cutName(`${tableName}_${sqlNameOf(field)}_${suffix}`);
}

function claimKey(table: Table, field: Field | undefined, suffix: Suffix): string {
  return `${table.name} ${field?.name ?? ""} ${suffix}`;
}

function relationSlot(schema: string | undefined, name: string): string {
  return schema ? `${schema}\0${name}` : name;
}

/** Calls `take` with each name that a table needs. A generated one comes with its suffix. */
function eachName(
  table: Table,
  take: (name: string, within: UniqueWithin, suffix?: Suffix, field?: Field) => void,
): void {
  const tableName = sqlPathOf(table).name;
  const claim = (suffix: Suffix, field?: Field): void =>
    take(usualName(tableName, field, suffix), UNIQUE_WITHIN[suffix], suffix, field);

  take(tableName, "schema");
  table.indexes.forEach((index) => take(sqlNameOf(index), "schema"));
  table.constraints.forEach((own) =>
    take(sqlNameOf(own), own.kind === "check" || own.kind === "foreign-key" ? "table" : "both"),
  );
  table.triggers.forEach((trigger) => trigger.constraint && take(sqlNameOf(trigger), "table"));
  if (keyFieldsOf(table).length > 0) claim("pkey");
  table.fields.forEach((field) => {
    if (field.unique && hasOwnUnique(table, field)) claim("key", field);
    if (field.foreignKey) claim("fkey", field);
    if (field.check) claim("check", field);
    if (field.sequence?.sqlName) take(cutName(field.sequence.sqlName), "schema");
    else if (ownsSequence(field)) claim("seq", field);
  });
}

const namesOfTable = memoize((table: Table) => {
  const { schema } = sqlPathOf(table);
  const fixed: string[] = [];
  const claims: Claim[] = [];
  eachName(table, (name, within, suffix, field) => {
    const slots = within === "schema" ? [] : [`\0${table.name}\0${name}`];
    if (within !== "table") slots.push(relationSlot(schema, name));
    if (suffix) claims.push({ key: claimKey(table, field, suffix), table: table.name, slots });
    else fixed.push(...slots);
  });
  return { fixed, claims };
});

/** The names that a table takes in its schema, each twice if two of its constraints collide. */
const relationSlotsOf = memoize((table: Table): readonly string[] => {
  const { schema } = sqlPathOf(table);
  const relations: string[] = [];
  const constraints: string[] = [];
  eachName(table, (name, within) => {
    if (within !== "table") relations.push(relationSlot(schema, name));
    if (within !== "schema") constraints.push(name);
  });
  const hasRivals = constraints.some((name, index) => constraints.indexOf(name) < index);
  return hasRivals ? [...relations, ...relations] : relations;
});

/** A quick test that nearly every schema passes. */
function hasCollision({ tables }: Schema, others: ReadonlySet<string>): boolean {
  const taken = new Set(others);
  for (const table of tables.values()) {
    const slots = relationSlotsOf(table);
    const expected = taken.size + slots.length;
    for (const slot of slots) taken.add(slot);
    if (taken.size < expected) return true;
  }
  return false;
}

/** The claims whose name is taken by one that the user chose, or by an earlier claim. */
const displacedClaims = memoize((schema: Schema): ReadonlyMap<string, Name> => {
  const fixed = new Set<string>();
  for (const object of [...schema.views.values(), ...schema.sequences.values()]) {
    const path = sqlPathOf(object);
    fixed.add(relationSlot(path.schema, path.name));
    for (const index of "indexes" in object ? object.indexes : []) {
      fixed.add(relationSlot(path.schema, sqlNameOf(index)));
    }
  }
  const displaced = new Map<string, Name>();
  if (!hasCollision(schema, fixed)) return displaced;

  const tables = [...schema.tables.values()].map(namesOfTable);
  for (const names of tables) for (const slot of names.fixed) fixed.add(slot);
  const holders = new Map<string, Claim>();
  for (const claim of tables.flatMap(({ claims }) => claims)) {
    for (const slot of claim.slots) {
      const rival = holders.get(slot);
      const wins = !fixed.has(slot) && (!rival || compareText(claim.key, rival.key) < 0);
      const loser = wins ? rival : claim;
      if (wins) holders.set(slot, claim);
      if (loser) displaced.set(loser.key, loser.table);
    }
  }
  return displaced;
});

/** The tables with a hashed name, whose constraints a change to another table can rename. */
export function tablesWithHashedNames(schema: Schema): Iterable<Name> {
  return displacedClaims(schema).values();
}

/** The final name in SQL of a table's primary key, or of a field's constraint or sequence. */
export function generatedName(
  schema: Schema,
  table: Table,
  field: Field | undefined,
  suffix: Suffix,
): string {
  if (suffix === "seq" && field?.sequence?.sqlName) return cutName(field.sequence.sqlName);
  const usual = usualName(sqlPathOf(table).name, field, suffix);
  const key = claimKey(table, field, suffix);
  return displacedClaims(schema).has(key) ? hashedName(usual, key) : usual;
}
