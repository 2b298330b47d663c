// How values are converted between types, and how to check that nothing is lost. PostgreSQL's casts
// silently truncate and round, so each comes with a condition to check first.
import {
  FLOAT_TYPES,
  hasCast,
  INTEGER_TYPES,
  isOneOf,
  NUMBER_TYPES,
  TEXT_TYPES,
} from "../schema/casts";
import { type ColumnType, elementType, isArray } from "../schema/column-type";
import { hashedName } from "../schema/generated-names";
import { quoteText } from "../schema/sql-quote";
import { isToken, sqlTokens } from "../schema/sql-tokens";
import { widens } from "../schema/widening";
import { parsingConditions } from "./text-parsing";

/** Two types with any domains resolved, and what is needed to write them. */
export interface TypePair {
  readonly from: ColumnType;
  readonly to: ColumnType;
  readonly sqlOf: (type: ColumnType) => string;
  /** Enum values that become others. */
  readonly choices: ReadonlyMap<string, string>;
}

export interface ValueConversion {
  readonly converted: string;
  /** Conditions on a non-null value, which hold if it converts without loss. */
  readonly conditions: readonly string[];
}

const WITHOUT_EQUALITY = [
  "json",
  "xml",
  "point",
  "line",
  "lseg",
  "box",
  "path",
  "polygon",
  "circle",
];

function sizesOf(type: ColumnType): readonly number[] {
  return type.kind === "builtin" ? type.sizes : [];
}

function nameOf(type: ColumnType): string {
  return type.kind === "builtin" ? type.name : type.kind;
}

/** The type with no limit on its size. A cast to it cuts nothing. */
export function withoutSize(type: ColumnType): ColumnType {
  if (type.kind === "raw") {
    const tokens = sqlTokens(type.sql);
    const open = tokens.find((token) => isToken(token, "("));
    const close = tokens.findLast((token) => isToken(token, ")"));
    if (!open || !close) return type;
    return { ...type, sql: type.sql.slice(0, open.start) + type.sql.slice(close.end) };
  }
  if (type.kind !== "builtin") return type;
  // Without a size, `char` and `bit` mean a size of one.
  const name = { char: "text", bit: "varbit" }[type.name] ?? type.name;
  return { ...type, name, sizes: [] };
}

export function convertValue(value: string, pair: TypePair): ValueConversion {
  const { from, to } = pair;
  if (isArray(from) === isArray(to)) {
    return { converted: cast(value, pair), conditions: conditionsOf(value, pair) };
  }
  const single = { ...pair, from: elementType(from), to: elementType(to) };
  if (isArray(to)) {
    const converted = `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${cast(value, single)}] END`;
    return { converted, conditions: conditionsOf(value, single) };
  }
  const element = `${value}[array_lower(${value}, 1)]`;
  const holdsOne = [`cardinality(${value}) = 1`, `${element} IS NOT NULL`];
  return {
    converted: cast(element, single),
    conditions: [...holdsOne, ...conditionsOf(element, single)],
  };
}

/** The value as text, with renamed and merged enum values replaced. */
export function asText(value: string, { from, choices }: TypePair): string {
  const pairs = [...choices].map((pair) => pair.map(quoteText));
  if (!isArray(from)) {
    if (choices.size === 0) return `${value}::text`;
    const branches = pairs.map(([old, label]) => `WHEN ${old} THEN ${label}`).join(" ");
    return `(CASE ${value}::text ${branches} ELSE ${value}::text END)`;
  }
  // Replacements run one after the other, so values that swap must pass through stand-ins.
  const swaps = [...choices.values()].some((label) => choices.has(label));
  const standIn = (old: string): string => hashedName("", old);
  const steps = swaps
    ? [
        ...[...choices.keys()].map((old) => [old, standIn(old)]),
        ...[...choices].map(([old, label]) => [standIn(old), label]),
      ].map((pair) => pair.map(quoteText))
    : pairs;
  return steps.reduce(
    (array, pair) => `array_replace(${array}, ${pair.join(", ")})`,
    `${value}::text[]`,
  );
}

function cast(value: string, pair: TypePair): string {
  const { from, to, sqlOf } = pair;
  const viaText =
    to.kind === "enum" ||
    !hasCast(from, to) ||
    (from.kind === "raw" && to.kind === "raw") ||
    // The direct cast keeps fewer digits than a float has.
    (isOneOf(from, FLOAT_TYPES) && nameOf(to) === "numeric");
  return `${viaText ? asText(value, pair) : value}::${sqlOf(to)}`;
}

function conditionsOf(value: string, pair: TypePair): string[] {
  const { from, to, sqlOf } = pair;
  if (widens(from, to) || to.kind === "enum" || nameOf(to).endsWith("multirange")) return [];
  const converted = cast(value, pair);
  const as = (type: string): string => `::${type}${isArray(from) ? "[]" : ""}`;
  const sameAs = (type: string): string => `${converted}${as(type)} = ${value}${as(type)}`;
  const number = (type: ColumnType): string =>
    (isOneOf(type, FLOAT_TYPES) ? as("text") : "") + as("numeric");
  const sameNumber = `${converted}${number(to)} = ${value}${number(from)}`;
  const isText = isOneOf(from, TEXT_TYPES);

  if (isOneOf(to, TEXT_TYPES)) return sizesOf(to).length === 0 ? [] : [sameAs("text")];
  if (nameOf(to) === "jsonb" && (isText || nameOf(from) === "json")) {
    // Of keys that repeat, jsonb keeps only the last.
    const keys = (json: string): string => `regexp_count(${json}::text, '"[[:space:]]*:')`;
    return [`${keys(converted)} = ${keys(value)}`];
  }
  if (isText) {
    if (isOneOf(to, [...FLOAT_TYPES, "numeric"])) return [sameNumber];
    const clear = parsingConditions(value, to);
    if (isOneOf(to, ["date", "timestamp"])) return [...clear, sameAs("timestamptz")];
    if (isOneOf(to, ["time", "timetz"])) return [...clear, sameAs("timetz")];
    if (nameOf(to) === "timestamptz") {
      // A local time that the clocks skip is moved by an hour.
      const [moment, local] = [value + as("timestamptz"), value + as("timestamp")];
      const exists = `(${moment}${as("timestamp")} = ${local} OR ${moment} <> ${local}${as("timestamptz")})`;
      return [...clear, sameAs("timestamptz"), exists];
    }
    if (isOneOf(to, ["tsrange", "tsmultirange"])) {
      const zoned = as(nameOf(to).replace("ts", "tstz"));
      return [...clear, `${converted}${as("text")}${zoned} = ${value}${zoned}`];
    }
    // `name` and `"char"` truncate long text, although they have no size.
    if (to.kind === "raw" && /^(name|"char")$/i.test(to.sql)) return [sameAs("text")];
    const whole = sqlOf(withoutSize(to));
    return whole === sqlOf(to)
      ? clear
      : [...clear, `${converted}::text = ${value}::${whole}::text`];
  }
  if (!hasCast(from, to) || from.kind !== "builtin" || to.kind !== "builtin")
    return [sameAs("text")];

  const areFloats = isOneOf(from, FLOAT_TYPES) && isOneOf(to, FLOAT_TYPES);
  const amounts = [...NUMBER_TYPES, "money"];
  if (isOneOf(from, [...amounts, "jsonb"]) && isOneOf(to, amounts) && !areFloats)
    return [sameNumber];
  if (!hasCast(to, from) || from.name === "jsonb")
    return from.name === "jsonb" && to.name === "json" ? [] : [sameAs("text")];
  const back = `::${sqlOf(isOneOf(to, INTEGER_TYPES) ? from : withoutSize(from))}`;
  const comparable = isOneOf(from, WITHOUT_EQUALITY) ? `${back}::text` : back;
  return [`${converted}${comparable} = ${value}${comparable}`];
}
