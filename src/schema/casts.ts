// What PostgreSQL can do between two types. The tests compare these tables with its catalog.
import { type ColumnType, storedType } from "./column-type";
import type { Schema } from "./schema";

export const TEXT_TYPES: readonly string[] = ["text", "varchar", "char"];
export const INTEGER_TYPES: readonly string[] = ["smallint", "integer", "bigint"];
export const FLOAT_TYPES: readonly string[] = ["real", "double_precision"];
export const NUMBER_TYPES: readonly string[] = [...INTEGER_TYPES, ...FLOAT_TYPES, "numeric"];
export const MOMENT_TYPES: readonly string[] = ["date", "timestamp", "timestamptz"];

/** Besides these, every type casts to and from text. */
const CASTS: Readonly<Record<string, readonly string[]>> = {
  smallint: NUMBER_TYPES,
  integer: [...NUMBER_TYPES, "money", "boolean", "bit"],
  bigint: [...NUMBER_TYPES, "money", "bit"],
  numeric: [...NUMBER_TYPES, "money"],
  real: NUMBER_TYPES,
  double_precision: NUMBER_TYPES,
  money: ["numeric"],
  boolean: ["integer"],
  bit: ["varbit", "integer", "bigint"],
  varbit: ["bit"],
  date: MOMENT_TYPES,
  timestamp: [...MOMENT_TYPES, "time"],
  timestamptz: [...MOMENT_TYPES, "time", "timetz"],
  time: ["timetz", "interval"],
  timetz: ["time"],
  interval: ["time"],
  json: ["jsonb"],
  jsonb: [...NUMBER_TYPES, "json", "boolean"],
  inet: ["cidr"],
  cidr: ["inet"],
  macaddr: ["macaddr8"],
  macaddr8: ["macaddr"],
  point: ["box"],
  lseg: ["point"],
  path: ["polygon"],
  box: ["point", "lseg", "polygon", "circle"],
  circle: ["point", "box", "polygon"],
  polygon: ["point", "path", "box", "circle"],
  int4range: ["int4multirange"],
  int8range: ["int8multirange"],
  numrange: ["nummultirange"],
  daterange: ["datemultirange"],
  tsrange: ["tsmultirange"],
  tstzrange: ["tstzmultirange"],
};

/** For each type of key, the other types that a foreign key to it may have. */
const REFERRERS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(TEXT_TYPES.map((name) => [name, TEXT_TYPES])),
  ...Object.fromEntries(INTEGER_TYPES.map((name) => [name, INTEGER_TYPES])),
  ...Object.fromEntries(FLOAT_TYPES.map((name) => [name, NUMBER_TYPES])),
  ...Object.fromEntries(MOMENT_TYPES.map((name) => [name, MOMENT_TYPES])),
  numeric: INTEGER_TYPES,
  timetz: ["time"],
  interval: ["time"],
  bit: ["varbit"],
  varbit: ["bit"],
  inet: ["cidr"],
  cidr: ["inet"],
  macaddr: ["macaddr8"],
  macaddr8: ["macaddr"],
};

/** The type of the values underneath any domains, and `integer` for `serial`. */
export function baseType(type: ColumnType, schema: Schema): ColumnType {
  let base = storedType(type);
  // The limit stops at a cycle of domains, which only a file with errors has.
  for (let depth = 0; base.kind === "domain" && depth < schema.types.size; depth++) {
    const domain = schema.types.get(base.name);
    if (domain?.kind !== "domain") break;
    base = base.array === undefined ? domain.type : { ...domain.type, array: base.array };
  }
  return base;
}

export function isOneOf(type: ColumnType, names: readonly string[]): boolean {
  return type.kind === "builtin" && names.includes(type.name);
}

/** Whether a scalar of one base type casts to another. A raw type is assumed to. */
export function hasCast(from: ColumnType, to: ColumnType): boolean {
  if (from.kind === "raw" || to.kind === "raw") return true;
  if (isOneOf(from, TEXT_TYPES) || isOneOf(to, TEXT_TYPES)) return true;
  if (from.kind !== "builtin" || to.kind !== "builtin") return from.kind === to.kind;
  return from.name === to.name || (CASTS[from.name]?.includes(to.name) ?? false);
}

/** Whether a foreign key of type `referrer` can point at a key of type `key`. */
export function canCompare(referrer: ColumnType, key: ColumnType, schema: Schema): boolean {
  const from = baseType(referrer, schema);
  const to = baseType(key, schema);
  if (from.kind === "raw" || to.kind === "raw") return true;
  if (from.kind !== to.kind || (from.array === undefined) !== (to.array === undefined))
    return false;
  if (from.name === to.name) return true;
  return from.array === undefined && isOneOf(from, REFERRERS[to.name] ?? []);
}
