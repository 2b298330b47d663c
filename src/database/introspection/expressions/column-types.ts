import type { TypeName } from "libpg-query";
import { builtin } from "../../../schema/builtin-types";
import type { ColumnType, ScalarType } from "../../../schema/column-type";
import type { SqlPath } from "../../../schema/names";
import { constantText, namesIn } from "./syntax";

const SAME_NAME = `
  box bytea cidr circle date datemultirange daterange inet int4multirange int4range int8multirange
  int8range interval json jsonb line lseg macaddr macaddr8 money numeric nummultirange numrange
  path pg_lsn pg_snapshot point polygon text time timestamp timestamptz timetz tsmultirange tsquery
  tsrange tstzmultirange tstzrange tsvector txid_snapshot uuid varbit varchar xml bit`;

/** The types that the models have a keyword for, by their names in `pg_catalog`. */
const BUILTIN_NAMES: ReadonlyMap<string, string> = new Map([
  ...SAME_NAME.trim()
    .split(/\s+/)
    .map((name) => [name, name] as const),
  ["bool", "boolean"],
  ["bpchar", "char"],
  ["float4", "real"],
  ["float8", "double_precision"],
  ["int2", "smallint"],
  ["int4", "integer"],
  ["int8", "bigint"],
]);

/** An interval's first modifier says which fields it has. This one means all. */
const ALL_INTERVAL_FIELDS = 0x7fff;

export type FindUserType = (path: SqlPath) => ScalarType | undefined;

/** Nothing for a type that only `[:raw …]` can say. */
export function toColumnType(type: TypeName, findUserType: FindUserType): ColumnType | undefined {
  const [name = "", schema] = namesIn(type.names).reverse();
  const known = (schema ?? "pg_catalog") === "pg_catalog" ? BUILTIN_NAMES.get(name) : undefined;
  const scalar = known ? sized(known, type) : findUserType({ schema, name });
  return scalar && type.arrayBounds ? { ...scalar, array: "[]" } : scalar;
}

function sized(name: string, { typmods = [] }: TypeName): ScalarType | undefined {
  const sizes = typmods.map((node) => Number("A_Const" in node ? constantText(node.A_Const) : NaN));
  if (!sizes.every(Number.isInteger)) return undefined;
  // Without a size these take any length, which `:char` and `:bit` do not.
  if ((name === "char" || name === "bit") && sizes.length === 0) return undefined;
  if (name !== "interval" || sizes.length === 0) return builtin(name, sizes);
  return sizes[0] === ALL_INTERVAL_FIELDS ? builtin(name, sizes.slice(1)) : undefined;
}

/** Equal for spellings of one type, whatever its sizes and whether it names its schema. */
export function typeKey(type: TypeName | undefined): string {
  return `${namesIn(type?.names).at(-1)}${type?.arrayBounds ? "[]" : ""}`;
}
