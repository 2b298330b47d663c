// SQL's common operators and functions, for arguments that are known and not null.
import { compareValues, DAY, isDuration, isList, magnitudeOf, regExpOf, type Value } from "./value";

type Operation = (...args: Value[]) => Value | undefined;

function ordering(holds: (difference: number) => boolean): Operation {
  return (left, right) => {
    const difference = right === undefined ? undefined : compareValues(left, right);
    return difference === undefined ? undefined : holds(difference);
  };
}

function onText(compute: (...texts: string[]) => Value | undefined): Operation {
  return (...args) => (args.every((arg) => typeof arg === "string") ? compute(...args) : undefined);
}

/** Rounds away the floating-point error that PostgreSQL's `numeric` doesn't have. */
function onNumbers(compute: (...numbers: number[]) => number): Operation {
  return (...args) => {
    const result = compute(...args.map((arg) => magnitudeOf(arg, "number") ?? NaN));
    return Number.isFinite(result) ? Number(result.toPrecision(14)) : undefined;
  };
}

function sum(left: Value, right: Value, sign: 1 | -1): Value | undefined {
  if (right instanceof Date) {
    if (!(left instanceof Date)) return sign > 0 ? sum(right, left, 1) : undefined;
    return { milliseconds: left.getTime() - right.getTime() };
  }
  if (!(left instanceof Date) && !isDuration(left))
    return onNumbers((a, b) => a + sign * b)(left, right);
  const change = typeof right === "number" ? right * DAY : magnitudeOf(right, "duration");
  if (change === undefined) return undefined;
  return isDuration(left)
    ? { milliseconds: left.milliseconds + sign * change }
    : new Date(left.getTime() + sign * change);
}

function chained(step: (left: Value, right: Value) => Value | undefined): Operation {
  return (first, ...rest) =>
    rest.reduce<Value | undefined>(
      (left, right) => (left === undefined ? left : step(left, right)),
      first,
    );
}

/** The current time cut to the day, so that the same seed gives the same rows. */
function today(): Date {
  return new Date(Math.floor(Date.now() / DAY) * DAY);
}

function sizeOf(measure: (text: string) => number): Operation {
  return (value) => (Buffer.isBuffer(value) ? value.length : onText(measure)(value));
}

const length = sizeOf((text) => [...text].length);
const trim = onText((text, characters) =>
  characters === undefined ? text.replace(/^ +| +$/g, "") : undefined,
);
const remainder = onNumbers((left, right) => left % right);
const count: Operation = (list) => (isList(list) ? list.length : undefined);

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    "=": ordering((difference) => difference === 0),
    "<": ordering((difference) => difference < 0),
    "<=": ordering((difference) => difference <= 0),
    ">": ordering((difference) => difference > 0),
    ">=": ordering((difference) => difference >= 0),
    "~": onText((text, pattern) => regExpOf(pattern, false)?.test(text)),
    "~*": onText((text, pattern) => regExpOf(pattern, true)?.test(text)),
    not: (value) => !value,
    "+": chained((left, right) => sum(left, right, 1)),
    "-": (...args) =>
      chained((left, right) => sum(left, right, -1))(...(args.length > 1 ? args : [0, ...args])),
    "*": onNumbers((...factors) => factors.reduce((product, factor) => product * factor)),
    "/": onNumbers((left, right) =>
      Number.isInteger(left) && Number.isInteger(right) ? Math.trunc(left / right) : left / right,
    ),
    "%": remainder,
    mod: remainder,
    abs: onNumbers(Math.abs),
    floor: onNumbers(Math.floor),
    ceil: onNumbers(Math.ceil),
    round: onNumbers((value, digits = 0) => Number(value.toFixed(Math.max(digits, 0)))),
    greatest: onNumbers(Math.max),
    least: onNumbers(Math.min),
    "||": onText((...texts) => texts.join("")),
    length,
    char_length: length,
    character_length: length,
    octet_length: sizeOf((text) => Buffer.byteLength(text)),
    lower: onText((text) => text.toLowerCase()),
    upper: onText((text) => text.toUpperCase()),
    trim,
    btrim: trim,
    starts_with: onText((text, start) => text.startsWith(start)),
    cardinality: count,
    array_length: (list) => (count(list) === 0 ? null : count(list)),
    now: today,
    current_date: today,
    current_timestamp: today,
    localtimestamp: today,
  }),
);
