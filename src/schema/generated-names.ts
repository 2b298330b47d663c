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
import { remember } from "./remember";
import type { Field, Schema, Table } from "./schema";
import { hasOwnUnique, isCounter } from "./table-parts";

export type Suffix = "pkey" | "key" | "fkey" | "check" | "seq";

/** A wish for a generated name, and the namespaces in which it must be the only one. */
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

function wishedName(table: Table, field: Field | undefined, suffix: Suffix): string {
  const tableName = sqlPathOf(table).name;
  if (!field) return cutName(`${tableName}_${suffix}`);
  if (suffix === "seq") return defaultSequenceName(tableName, sqlNameOf(field));
  return cutName(`${tableName}_${sqlNameOf(field)}_${suffix}`);
}

function claimKey(table: Table, field: Field | undefined, suffix: Suffix): string {
  return `${table.name} ${field?.name ?? ""} ${suffix}`;
}

function relationSlot(schema: string | undefined, name: string): string {
  return `relation ${schema ?? ""} ${name}`;
}

const namesOfTable = remember((table: Table) => {
  const { schema, name } = sqlPathOf(table);
  const constraintSlot = (constraint: string): string => `constraint ${table.name} ${constraint}`;
  const fixed = [relationSlot(schema, name)];
  for (const index of table.indexes) fixed.push(relationSlot(schema, sqlNameOf(index)));
  for (const constraint of table.constraints) {
    fixed.push(constraintSlot(sqlNameOf(constraint)));
    const hasIndex = constraint.kind !== "check" && constraint.kind !== "foreign-key";
    if (hasIndex) fixed.push(relationSlot(schema, sqlNameOf(constraint)));
  }

  const claims: Claim[] = [];
  const claim = (field: Field | undefined, suffix: Suffix): void => {
    const wish = wishedName(table, field, suffix);
    const slots = suffix === "seq" ? [] : [constraintSlot(wish)];
    if (suffix !== "fkey" && suffix !== "check") slots.push(relationSlot(schema, wish));
    claims.push({ key: claimKey(table, field, suffix), table: table.name, slots });
  };
  if (table.fields.some((field) => field.primaryKey)) claim(undefined, "pkey");
  for (const field of table.fields) {
    if (hasOwnUnique(table, field)) claim(field, "key");
    if (field.foreignKey) claim(field, "fkey");
    if (field.check) claim(field, "check");
    if (field.sequence?.sqlName) fixed.push(relationSlot(schema, cutName(field.sequence.sqlName)));
    else if (isCounter(field)) claim(field, "seq");
  }
  return { fixed, claims, hashes: [...fixed, ...claims.flatMap(({ slots }) => slots)].map(hashOf) };
});

/** A quick test that nearly every schema passes, since each migration of a history has its own. */
function mayCollide(lists: readonly (readonly number[])[]): boolean {
  const all = new Uint32Array(lists.reduce((count, list) => count + list.length, 0));
  let filled = 0;
  for (const list of lists) for (const hash of list) all[filled++] = hash;
  return all.sort().some((hash, index) => hash === all[index + 1]);
}

/** The claims that lose their wish to a name that the user chose, or to an earlier claim. */
const displacedClaims = remember((schema: Schema): ReadonlyMap<string, Name> => {
  const fixed = new Set<string>();
  for (const object of [...schema.views.values(), ...schema.sequences.values()]) {
    const path = sqlPathOf(object);
    fixed.add(relationSlot(path.schema, path.name));
    for (const index of "indexes" in object ? object.indexes : []) {
      fixed.add(relationSlot(path.schema, sqlNameOf(index)));
    }
  }
  const tables = [...schema.tables.values()].map(namesOfTable);
  const displaced = new Map<string, Name>();
  if (!mayCollide([[...fixed].map(hashOf), ...tables.map(({ hashes }) => hashes)]))
    return displaced;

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

/** The tables with a name that got a hash, since a change elsewhere can rename their parts. */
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
  const wish = wishedName(table, field, suffix);
  const key = claimKey(table, field, suffix);
  return displacedClaims(schema).has(key) ? hashedName(wish, key) : wish;
}
