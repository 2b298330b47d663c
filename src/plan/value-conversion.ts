// How the values of one type become those of another, and how to tell that none is harmed.
// PostgreSQL's casts cut and round without a word, so each comes with a condition to check first.
import {
  FLOAT_TYPES,
  hasCast,
  INTEGER_TYPES,
  isOneOf,
  NUMBER_TYPES,
  TEXT_TYPES,
} from "../schema/casts";
import { type ColumnType, elementType } from "../schema/column-type";
import { hashedName } from "../schema/generated-names";
import { quoteText } from "../schema/sql-quote";
import { isToken, sqlTokens } from "../schema/sql-tokens";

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
  /** Conditions on a value that is not null. They hold when it comes through whole. */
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
const DEFAULT_PRECISION = 6;

function sizesOf(type: ColumnType): readonly number[] {
  return type.kind === "builtin" ? type.sizes : [];
}

function nameOf(type: ColumnType): string {
  return type.kind === "builtin" ? type.name : type.kind;
}

function isArray(type: ColumnType): boolean {
  return type.array !== undefined;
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

/** Whether the stored bytes stay as they are, so that PostgreSQL does not rewrite the table. */
export function keepsBytes(from: ColumnType, to: ColumnType): boolean {
  if (from.kind !== "builtin" || to.kind !== "builtin" || isArray(from) !== isArray(to))
    return false;
  const [size, scale] = from.sizes;
  const [newSize, newScale] = to.sizes;
  if (from.name === to.name && size === newSize && scale === newScale) return true;
  if (isArray(from)) return from.name === to.name && newSize === undefined;
  const grows = newSize === undefined || (size !== undefined && newSize >= size);
  if (isOneOf(from, ["text", "varchar"]) && isOneOf(to, ["text", "varchar"])) return grows;
  if (from.name !== to.name) return from.name === "cidr" && to.name === "inet";
  if (from.name === "numeric") return grows && (newScale ?? scale) === scale;
  if (from.name === "varbit") return grows;
  const isTime = isOneOf(from, ["time", "timetz", "timestamp", "timestamptz", "interval"]);
  return isTime && (newSize ?? DEFAULT_PRECISION) >= (size ?? DEFAULT_PRECISION);
}

/** Whether every value fits, by a cast that PostgreSQL makes unasked. */
export function widens(from: ColumnType, to: ColumnType): boolean {
  if (isArray(from) !== isArray(to)) return false;
  if (keepsBytes(elementType(from), elementType(to))) return true;
  const rank = INTEGER_TYPES.indexOf(nameOf(from));
  if (rank >= 0) {
    const isPlainNumeric = nameOf(to) === "numeric" && sizesOf(to).length === 0;
    return isPlainNumeric || INTEGER_TYPES.indexOf(nameOf(to)) > rank;
  }
  return nameOf(from) === "real" && nameOf(to) === "double_precision";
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
    if (nameOf(to) === "money") return [`${value}::text !~ '[.][0-9]{2}0*[1-9]'`];
    if (nameOf(to) === "date") return [sameAs("timestamp")];
    if (isOneOf(to, ["timestamp", "timestamptz"])) return [sameAs("timestamptz")];
    if (isOneOf(to, ["time", "timetz"])) {
      return [sameAs("timetz"), `${value}::text !~ '[0-9]+[-/][0-9]+[-/][0-9]+'`];
    }
    const whole = sqlOf(withoutSize(to));
    return whole === sqlOf(to) ? [] : [`${converted}::text = ${value}::${whole}::text`];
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
