// Whether a literal is valid for a type. Where PostgreSQL's rules are complex, it says yes.
import { baseType, INTEGER_TYPES, NUMBER_TYPES, TEXT_TYPES } from "../../schema/casts";
import { type ColumnType, elementType } from "../../schema/column-type";
import type { Expression } from "../../schema/expression";
import type { EnumType, Schema } from "../../schema/schema";
import { listWords, nearest } from "../problems";
import { keyword } from "./unknown-name";

export interface Misfit {
  /** Says which values would be valid. */
  readonly wayOut: string;
  /** The literal that was most likely meant, as EDN. */
  readonly meant?: string;
}

type Builtin = Extract<ColumnType, { kind: "builtin" }>;

export const TIME_TYPES = ["date", "time", "timetz", "timestamp", "timestamptz"];
const INTEGER_BITS: Readonly<Record<string, number>> = { smallint: 16, integer: 32, bigint: 64 };
const DECIMAL = /^[-+]?(\d[\d_]*\.?[\d_]*|\.\d+)(e[-+]?\d+)?$/i;

/** With `isStored` the value goes into the type; otherwise it is only compared with one. */
export function misfitOf(
  value: Expression,
  written: ColumnType,
  schema: Schema,
  isStored: boolean,
): Misfit | undefined {
  if (value.kind === "call")
    return isStored ? callMisfit(value.name, baseType(written, schema), schema) : undefined;
  if (value.kind !== "string" && value.kind !== "number" && value.kind !== "boolean")
    return undefined;
  const type = baseType(written, schema);
  if (type.kind === "raw" || type.kind === "domain") return undefined;
  const text = value.kind === "number" ? value.text.replace(/[MN]$/, "") : String(value.value);

  if (type.array !== undefined)
    return arrayMisfit(value.kind === "string" ? text : "", type, schema);
  if (type.kind !== "builtin") {
    const declared = schema.types.get(type.name);
    return declared?.kind === "enum"
      ? choiceMisfit(value.kind === "string" ? text : undefined, declared)
      : undefined;
  }
  if (value.kind === "string") return stringMisfit(text, type, isStored);
  if (value.kind === "boolean" && type.name === "boolean") return undefined;
  const isNumeric = NUMBER_TYPES.includes(type.name) || type.name === "money";
  if (value.kind === "number" && isNumeric) return isStored ? numberMisfit(text, type) : undefined;
  if (type.name === "boolean") return { wayOut: "Write true or false." };
  if (isNumeric) return { wayOut: "Write a number." };
  const meant = stringMisfit(text, type, isStored) ? undefined : JSON.stringify(text);
  return { wayOut: "Write the value as a string.", meant };
}

function callMisfit(name: string, type: ColumnType, schema: Schema): Misfit | undefined {
  if (type.kind === "raw" || type.kind === "domain" || schema.functions.has(name)) return undefined;
  const accepts = (names: readonly string[]): boolean =>
    type.kind === "builtin" &&
    type.array === undefined &&
    (names.includes(type.name) || TEXT_TYPES.includes(type.name));
  if ((name === "now" || name === "current_timestamp") && !accepts(TIME_TYPES))
    return { wayOut: "It gives a moment in time." };
  return name === "gen_random_uuid" && !accepts(["uuid"])
    ? { wayOut: "It gives a UUID." }
    : undefined;
}

function choiceMisfit(text: string | undefined, { name, choices }: EnumType): Misfit | undefined {
  if (text !== undefined && choices.includes(text)) return undefined;
  const near = text === undefined ? undefined : nearest(text, choices);
  if (near !== undefined)
    return { wayOut: `Did you mean ${JSON.stringify(near)}?`, meant: JSON.stringify(near) };
  const listed =
    choices.length > 0
      ? `Use ${listWords(choices.map((choice) => JSON.stringify(choice)))}, or add`
      : "Add";
  return { wayOut: `${listed} it to the :choices of ${keyword(name)}.` };
}

function arrayMisfit(text: string, type: ColumnType, schema: Schema): Misfit | undefined {
  if (!/^\s*(\[[-+\d:[\]]+\s*=\s*)?\{[^]*\}\s*$/.test(text)) {
    return {
      wayOut: 'Write an array as "{}", "{a,b}" or [:array […]].',
      meant: text === "[]" ? '"{}"' : undefined,
    };
  }
  if (/["\\[]/.test(text) || (type.kind === "builtin" && type.name === "box")) return undefined;
  for (const item of text.split(/[{},]/).map((part) => part.trim())) {
    if (item === "" || item.toLowerCase() === "null") continue;
    const misfit = misfitOf({ kind: "string", value: item }, elementType(type), schema, true);
    if (misfit) return { wayOut: `Its element ${item} does not. ${misfit.wayOut}` };
  }
  return undefined;
}

function numberMisfit(
  text: string,
  { name, sizes: [precision, scale = 0] }: Builtin,
): Misfit | undefined {
  const bits = INTEGER_BITS[name];
  if (bits !== undefined) {
    if (!Number.isInteger(Number(text))) return { wayOut: "Write a whole number." };
    const whole = /^[-+]?\d+$/.test(text) ? BigInt(text) : BigInt(Number(text));
    const most = 2n ** BigInt(bits - 1) - 1n;
    return BigInt.asIntN(bits, whole) === whole
      ? undefined
      : { wayOut: `Write a number from ${-most - 1n} to ${most}.` };
  }
  const plain = /e/i.test(text) ? String(Number(text)) : text;
  const digits = /^[-+]?0*(\d*)(\.\d*)?$/.exec(plain)?.[1]?.length ?? 0;
  if (name !== "numeric" || precision === undefined || digits === 0 || digits <= precision - scale)
    return undefined;
  return { wayOut: `It has room for ${Math.max(0, precision - scale)} digits before the point.` };
}

function stringMisfit(written: string, type: Builtin, isStored: boolean): Misfit | undefined {
  const { name, sizes } = type;
  const text = written.trim();
  const unless = (fits: boolean, wayOut: string): Misfit | undefined =>
    fits ? undefined : { wayOut };
  if (TEXT_TYPES.includes(name)) {
    const [length = Infinity] = sizes;
    return unless(
      !isStored || [...written.trimEnd()].length <= length,
      `It has room for ${length} characters.`,
    );
  }
  if (INTEGER_TYPES.includes(name)) {
    return /^[-+]?\d+$/.test(text) ? numberMisfit(text, type) : { wayOut: "Write a whole number." };
  }
  if (NUMBER_TYPES.includes(name)) {
    if (DECIMAL.test(text)) return isStored ? numberMisfit(text, type) : undefined;
    return unless(/^(nan|[-+]?inf(inity)?)$/i.test(text), "Write a number.");
  }
  if (TIME_TYPES.includes(name))
    return unless(isTime(text), 'Write a time such as "2025-01-31 12:00", or [:now].');
  switch (name) {
    case "boolean":
      return unless(
        /^(t(r(ue?)?)?|f(a(l(se?)?)?)?|y(es?)?|no?|on|off?|[01])$/i.test(text),
        "Write true or false.",
      );
    case "uuid":
      return unless(
        /^\{?([\da-f]{4}-?){7}[\da-f]{4}\}?$/i.test(written),
        "Write a UUID, or [:gen_random_uuid] for a new one in each row.",
      );
    case "json":
    case "jsonb":
      return unless(isJson(written), 'Write JSON in the string, such as "{}" or "[]".');
    case "interval":
      return unless(/\d|infinity/i.test(text), 'Write a length of time, such as "1 day".');
    default:
      return undefined;
  }
}

function isTime(text: string): boolean {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)\b(?!.*bc)/i.exec(text) ?? []).map(Number);
  if (year === undefined || month === undefined || day === undefined) {
    return /\d|\b(now|today|tomorrow|yesterday|epoch|infinity|allballs)\b/i.test(text);
  }
  // Leap years repeat every 400 years, and `Date` takes the first hundred for the 1900s.
  const date = new Date(Date.UTC(2000 + (year % 400), month - 1, day));
  return year > 0 && date.getUTCMonth() === month - 1;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
