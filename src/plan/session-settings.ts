// Casts and literals depend on settings that a database, a role or a client may have changed. A
// plan sets those that it depends on, so that its values are the same wherever it runs.
import { quoteText } from "../schema/sql-quote";
import { DEFAULT_TIME_ZONE, isZoned } from "../schema/time-zones";
import type { Change } from "./change";
import { statement } from "./objects/database-object";
import { safeguard } from "./safeguard";
import { literalsOf, type SettingGroup, settingsNeeded, typesNamed } from "./settings-needed";
import type { Hazard, Statement } from "./statement";
import { raise } from "./stop";

/** Stands for the zone that the session had, where a migration names none. */
export const SESSION_ZONE = "the session's time zone";

/** The locale gives an amount its decimals, so another number of them would change every amount. */
export const MONEY_HAS_CENTS = "scale(1::money::numeric) = 2";

const KEEP_SESSION_ZONE =
  "SELECT set_config('tablewright.time_zone', current_setting('TimeZone'), true)";
const USE_SESSION_ZONE =
  "SELECT set_config('TimeZone', current_setting('tablewright.time_zone'), true)";
const SET_ZONE = "SET LOCAL TimeZone = ";

export const SETTINGS: Readonly<Record<SettingGroup, readonly string[]>> = {
  times: [
    zoneSql(DEFAULT_TIME_ZONE),
    "SET LOCAL DateStyle = 'ISO, MDY'",
    "SET LOCAL IntervalStyle = postgres",
    "SET LOCAL timezone_abbreviations = 'Default'",
  ],
  floats: ["SET LOCAL extra_float_digits = 1"],
  bytes: ["SET LOCAL bytea_output = hex"],
  money: [`SELECT set_config('lc_monetary', 'C', true) WHERE ${MONEY_HAS_CENTS}`],
  formats: ["SET LOCAL lc_numeric = 'C'", "SET LOCAL lc_time = 'C'"],
  xml: ["SET LOCAL xmloption = content", "SET LOCAL xmlbinary = base64"],
  quoting: ["SET LOCAL quote_all_identifiers = off"],
  "text-search": ["SET LOCAL default_text_search_config = 'pg_catalog.english'"],
  "array-nulls": ["SET LOCAL array_nulls = on"],
  backslashes: ["SET LOCAL standard_conforming_strings = on"],
  "null-tests": ["SET LOCAL transform_null_equals = off"],
};

function zoneSql(zone: string): string {
  return zone === SESSION_ZONE ? USE_SESSION_ZONE : SET_ZONE + quoteText(zone);
}

export function inTimeZone(
  zone: string | undefined,
  statements: readonly Statement[],
): Statement[] {
  if (zone === undefined || zone === DEFAULT_TIME_ZONE) return [...statements];
  return [statement(zoneSql(zone)), ...statements, statement(zoneSql(DEFAULT_TIME_ZONE))];
}

/**
 * A transaction's statements after the settings that they need. Their probes get the same settings.
 * The notices are about `wholePlan`.
 */
export function withSessionSettings(
  change: Change,
  planned: readonly Statement[],
  wholePlan: readonly Statement[],
): Statement[] {
  const statements = planned.flatMap((one) =>
    localTimeIn(one) === undefined ? one : inTimeZone(SESSION_ZONE, [one]),
  );
  const needed = settingsNeeded(change, statements);
  const setsZone = (sql: string): boolean => sql === USE_SESSION_ZONE || sql.startsWith(SET_ZONE);
  if (statements.some(({ sql }) => setsZone(sql))) needed.add("times");
  const first = [
    ...(statements.some(({ sql }) => sql === USE_SESSION_ZONE) ? [KEEP_SESSION_ZONE] : []),
    ...Object.entries(SETTINGS).flatMap(([group, sql]) =>
      needed.has(group as SettingGroup) ? sql : [],
    ),
  ];

  let settings = first;
  const rest = statements.map((one): Statement => {
    if (setsZone(one.sql)) settings = [...first, one.sql];
    if (one.hazards.length === 0) return one;
    const withSettings = (hazard: Hazard): Hazard =>
      hazard.probe && settings.length > 0
        ? { ...hazard, probe: { ...hazard.probe, settings } }
        : hazard;
    return { ...one, hazards: one.hazards.map(withSettings) };
  });
  return [...noticesOf(needed, wholePlan), ...first.map((sql) => statement(sql)), ...rest];
}

const LOCAL_TIME = /^\d+[-/.]\d+[-/.]\d+([ T][\d:.]+)?$/;

/**
 * A date without an offset in a definition. It is read in the session's zone, as the bounds of the
 * partitions beside it were, or the new partition would leave a gap or overlap.
 */
function localTimeIn(one: Statement): string | undefined {
  const hasOwnZone = one.updates !== undefined || / TYPE .* USING /s.test(one.sql);
  return hasOwnZone ? undefined : literalsOf(one).find((text) => LOCAL_TIME.test(text));
}

export function withLocalTimeHazard(change: Change, one: Statement): Statement {
  const literal = localTimeIn(one);
  if (literal === undefined || !typesNamed(change, one).some(isZoned)) return one;
  const hazard: Hazard = {
    kind: "assumes-time-zone",
    message: `Reads ${quoteText(literal)} in ${one.subject?.table} as a time in ${SESSION_ZONE}.`,
    advice: "Write it with its offset, as in '2025-01-31 00:00+01'.",
  };
  return { ...one, hazards: [...one.hazards, hazard] };
}

const DAY_OR_MONTH_FIRST = /^\s*\d\d?[-/.]\d\d?[-/.]\d/;

/** Warns if the session's own setting would have given other values. */
function noticesOf(
  needed: ReadonlySet<SettingGroup>,
  statements: readonly Statement[],
): Statement[] {
  const notice = (setting: string, usual: string, message: string): Statement =>
    safeguard(
      `Warns of another ${setting}.`,
      `BEGIN
  IF current_setting('${setting}') !~ '${usual}' THEN
    ${raise("NOTICE", `${message}, though ${setting} is `, { sql: `current_setting('${setting}')` })}
  END IF;
END`,
    );
  const date = statements.flatMap(literalsOf).find((text) => DAY_OR_MONTH_FIRST.test(text));
  return [
    ...(date === undefined
      ? []
      : [notice("DateStyle", "MDY", `A date such as ${date} is read with the month first`)]),
    ...(needed.has("text-search")
      ? [
          notice(
            "default_text_search_config",
            "english$",
            "A text search that names no configuration is in english",
          ),
        ]
      : []),
  ];
}
