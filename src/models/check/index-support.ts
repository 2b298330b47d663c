// Which built-in types each index method has a default operator class for. The tests compare
// these lists with PostgreSQL.
import { baseType, MOMENT_TYPES, NUMBER_TYPES, TEXT_TYPES } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import type { Schema } from "../../schema/schema";

const RANGES = ["int4range", "int8range", "numrange", "daterange", "tsrange", "tstzrange"];
const MULTIRANGES = RANGES.map((name) => name.replace("range", "multirange"));
const SCALARS = [
  ...TEXT_TYPES,
  ...NUMBER_TYPES,
  ...MOMENT_TYPES,
  ..."time timetz interval uuid bytea inet cidr macaddr macaddr8".split(" "),
];
const HASHED = [...SCALARS, ...RANGES, ...MULTIRANGES, "boolean", "jsonb", "pg_lsn", "enum"];

const HELD: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    btree: [...HASHED, "money", "bit", "varbit", "tsvector", "tsquery"],
    hash: HASHED,
    gin: ["jsonb", "tsvector"],
    gist: [...RANGES, ...MULTIRANGES, "point", "box", "polygon", "circle", "tsvector", "tsquery"],
    spgist: [...RANGES, "text", "varchar", "inet", "cidr", "point", "box", "polygon"],
    brin: [...SCALARS, ...RANGES, "bit", "varbit", "pg_lsn", "box"],
  }).map(([method, types]) => [method, new Set(types)]),
);

/** What btree_gin and btree_gist add. */
const PLAIN_TYPES = new Set([...SCALARS, "boolean", "money", "bit", "varbit", "enum"]);

/** Whether a method can index a type, or the extension that it needs. True if not known. */
export function indexSupport(
  method: string,
  written: ColumnType,
  schema: Schema,
): boolean | "btree_gin" | "btree_gist" {
  const type = baseType(written, schema);
  if (type.array !== undefined || type.kind === "raw" || type.kind === "domain") return true;
  const name = type.kind === "enum" ? "enum" : type.name;
  if (HELD.get(method)?.has(name) ?? true) return true;
  return (method === "gin" || method === "gist") && PLAIN_TYPES.has(name) && `btree_${method}`;
}

export function methodFor(type: ColumnType, schema: Schema): string | undefined {
  return [...HELD.keys()].find((method) => indexSupport(method, type, schema) === true);
}
