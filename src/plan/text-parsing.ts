// Where PostgreSQL reads text as a value by dropping a part of it, or by guessing.
import { isOneOf, MOMENT_TYPES } from "../schema/casts";
import type { ColumnType } from "../schema/column-type";
import { quoteText } from "../schema/sql-quote";

const CLOCK_TYPES = ["time", "timetz"];
const RANGE_TYPES = ["date", "ts", "tstz"].flatMap((of) => [`${of}range`, `${of}multirange`]);

const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";
const BELOW_MICROSECONDS = "[.][0-9]{6}0*[1-9]";
const LEAP_SECOND = ":[0-9]+:60";
/** Words relative to the current time, and abbreviations that several zones have. */
const VAGUE_WORD = "[[:<:]](now|today|tomorrow|yesterday|[abci]st)[[:>:]]";
const YEAR_LAST = "[^0-9:.+-][0-9]{1,2}[-/.][0-9]+[-/.][0-9]";
const ANY_DATE = `[0-9][-/][0-9]+[-/][0-9]|[0-9][.][0-9]+[.][0-9]|${MONTH}`;
/** The year comes first, or the month has its name. */
const CLEAR_DATE = `([0-9]{4,}[-/.]|[0-9]{8}|[-+]?infinity|epoch|(?=.*[0-9]{4}).*${MONTH}).*`;
const AMOUNT = "(?=.*[0-9])[-+($ ]*([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)([.][0-9]{0,2}0*)?[)]?";
/** Years are rounded to months, a month is taken for 30 days, and nothing is below a microsecond. */
const INEXACT_UNIT = [
  "[.](?!(0|25|5|75)0* *y)[0-9]+ *y",
  "[.]0*[1-9][0-9]* *(mon|dec|c|millen|us|micro)",
  "[.][0-9]{3}0*[1-9][0-9]* *(ms|millis)",
  "p[0-9.y-]*[.]0*[1-9][0-9]*m",
].join("|");

/** Conditions on text, or on an array of it, under which it reads as the type in one way only. */
export function parsingConditions(value: string, to: ColumnType): string[] {
  const lacks = (...patterns: string[]): string =>
    `${value}::text !~* ${quoteText(patterns.join("|"))}`;
  // A check can hold no subquery, so the elements become lines, with `sample` for each null.
  const matches = (pattern: string, sample: string): string => {
    const whole = quoteText(`^[[:space:]]*${pattern}[[:space:]]*$`);
    if (to.array === undefined) return `${value}::text ~* ${whole}`;
    const lines = `array_to_string(${value}, chr(10), ${quoteText(sample)})`;
    return `regexp_count(${lines}, ${quoteText(`^ *${pattern} *$`)}, 1, 'in') = cardinality(${value})`;
  };
  const inexact = [BELOW_MICROSECONDS, LEAP_SECOND, VAGUE_WORD];

  if (isOneOf(to, ["money"])) return [matches(AMOUNT, "0")];
  if (isOneOf(to, ["interval"])) return [lacks(BELOW_MICROSECONDS, INEXACT_UNIT)];
  if (isOneOf(to, CLOCK_TYPES)) return [lacks(...inexact, ANY_DATE)];
  if (isOneOf(to, MOMENT_TYPES)) return [lacks(...inexact), matches(CLEAR_DATE, "epoch")];
  if (isOneOf(to, ["daterange", "datemultirange"])) return [lacks(VAGUE_WORD, YEAR_LAST, ":")];
  return isOneOf(to, RANGE_TYPES) ? [lacks(...inexact, YEAR_LAST)] : [];
}

/** What those conditions ask for, where the name of the type does not tell. */
export function parsingRule(to: ColumnType): string | undefined {
  if (isOneOf(to, ["money"])) return "An amount must be written like 1,234.50.";
  if (isOneOf(to, ["interval"])) return "A fraction must come to whole months or microseconds.";
  return isOneOf(to, [...MOMENT_TYPES, ...CLOCK_TYPES, ...RANGE_TYPES])
    ? "Text must read in one way only, unlike 01/02/2024 or now, and have at most six decimals."
    : undefined;
}
