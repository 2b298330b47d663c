// The values that checks compute with. `undefined` is one that cannot be known here.
import type { ColumnType } from "../../../schema/column-type";
import { scalarName } from "../../value-types";

/** An interval, or a time of day. */
export interface Duration {
  readonly milliseconds: number;
}

export type Value = null | boolean | number | string | Date | Duration | Buffer | readonly Value[];

export type ValueFamily = "number" | "moment" | "duration" | "boolean" | "bytes" | "text";

export const SECOND = 1000;
export const HOUR = 3600 * SECOND;
export const DAY = 24 * HOUR;

const FAMILIES: ReadonlyMap<string, ValueFamily> = new Map([
  ..."smallint integer bigint numeric real double_precision money oid"
    .split(" ")
    .map((name) => [name, "number"] as const),
  ...["date", "timestamp", "timestamptz"].map((name) => [name, "moment"] as const),
  ...["time", "timetz", "interval"].map((name) => [name, "duration"] as const),
  ["boolean", "boolean"],
  ["bytea", "bytes"],
]);

const UNITS: Readonly<Record<string, number>> = {
  y: 360 * DAY,
  mon: 30 * DAY,
  w: 7 * DAY,
  d: DAY,
  h: HOUR,
  m: 60 * SECOND,
  s: SECOND,
};

export function familyOf(type: ColumnType): ValueFamily {
  return FAMILIES.get(scalarName(type)) ?? "text";
}

export function isDuration(value: Value | undefined): value is Duration {
  return typeof value === "object" && value !== null && "milliseconds" in value;
}

export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

/** Reads text as PostgreSQL would for a type of that family. Without a zone, a time is in UTC. */
export function fromText(text: string, family: ValueFamily): Value | undefined {
  switch (family) {
    case "text":
      return text;
    case "bytes":
      if (/^\\x([\da-f]{2})*$/i.test(text)) return Buffer.from(text.slice(2), "hex");
      return text.includes("\\") ? undefined : Buffer.from(text);
    case "boolean":
      return /^(t|y|on|1)/i.test(text);
    case "number":
      return text.trim() === "" || Number.isNaN(Number(text)) ? undefined : Number(text);
    case "moment": {
      const [, day, time = "00:00", zone = "Z"] =
        /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+))? ?(Z|[-+][\d:]+)?$/.exec(text) ?? [];
      const moment = new Date(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`);
      return Number.isNaN(moment.getTime()) ? undefined : moment;
    }
    case "duration": {
      const [clock, hours = 0, minutes = 0, seconds = 0] =
        /(\d+):(\d+)(?::([\d.]+))?/.exec(text) ?? [];
      const parts = [...text.toLowerCase().matchAll(/(-?[\d.]+)\s*(mon|[ywdhms])/g)];
      const counted = parts.reduce(
        (sum, [, count, unit = ""]) => sum + Number(count) * (UNITS[unit] ?? 0),
        0,
      );
      const onClock = Number(hours) * HOUR + (Number(minutes) * 60 + Number(seconds)) * SECOND;
      return clock || parts.length > 0 || text === "0"
        ? { milliseconds: counted + onClock }
        : undefined;
    }
  }
}

export function familyOfValue(value: Value): ValueFamily {
  if (value instanceof Date) return "moment";
  if (isDuration(value)) return "duration";
  if (Buffer.isBuffer(value)) return "bytes";
  if (typeof value === "number") return "number";
  return typeof value === "boolean" ? "boolean" : "text";
}

/** A value as a number, for ordering and arithmetic. Times are in milliseconds. */
export function magnitudeOf(value: Value | undefined, family: ValueFamily): number | undefined {
  const typed = typeof value === "string" ? fromText(value, family) : value;
  // Between two dates, a number counts days.
  if (isDuration(typed)) return typed.milliseconds / (family === "number" ? DAY : 1);
  if (typeof typed === "number" && family === "duration") return typed * DAY;
  const isOrdered =
    typed instanceof Date || typeof typed === "number" || typeof typed === "boolean";
  return isOrdered ? Number(typed) : undefined;
}

/** Negative, zero or positive, as for `sort`. A string takes the type of the other operand. */
export function compareValues(left: Value, right: Value): number | undefined {
  if (typeof left === "string" && typeof right === "string")
    return Number(left > right) - Number(left < right);
  const family = familyOfValue(typeof left === "string" ? right : left);
  if (family === "bytes") return compareBytes(left, right);
  const [first, second] = [magnitudeOf(left, family), magnitudeOf(right, family)];
  return first === undefined || second === undefined ? undefined : first - second;
}

function compareBytes(...values: Value[]): number | undefined {
  const [left, right] = values.map((one) =>
    typeof one === "string" ? fromText(one, "bytes") : one,
  );
  return Buffer.isBuffer(left) && Buffer.isBuffer(right) ? left.compare(right) : undefined;
}

export function arrayText(elements: readonly (string | null)[], type: ColumnType): string {
  const quoted = elements.map((text) =>
    text === null ? "NULL" : `"${text.replace(/["\\]/g, "\\$&")}"`,
  );
  return `{${quoted.join(scalarName(type) === "box" ? ";" : ",")}}`;
}

/** The elements of an array that `arrayText` wrote, at any depth. */
export function arrayElements(text: string): string[] {
  return [...text.matchAll(/"((?:[^"\\]|\\.)*)"/gs)].map(([, element = ""]) =>
    element.replace(/\\(.)/gs, "$1"),
  );
}

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alpha: "A-Za-z",
  alnum: "A-Za-z0-9",
  digit: "0-9",
  lower: "a-z",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
  space: "\\s",
  blank: " \\t",
  word: "\\w",
};
const ANCHORS: Readonly<Record<string, string>> = { A: "^", Z: "$", m: "\\b", M: "\\b", y: "\\b" };

/** PostgreSQL's regular expression as JavaScript's, if it has one. */
export function regExpOf(pattern: string, ignoresCase: boolean): RegExp | undefined {
  const source = pattern.replace(
    /\[:(\w+):\]|\\(.)/g,
    (all, name?: string, letter?: string) =>
      (name === undefined ? ANCHORS[letter ?? ""] : POSIX_CLASSES[name]) ?? all,
  );
  if (/\[:\w+:\]/.test(source)) return undefined;
  try {
    return new RegExp(source, ignoresCase ? "is" : "s");
  } catch {
    // JavaScript rejects the pattern, so only the database can tell whether a value matches.
    return undefined;
  }
}
