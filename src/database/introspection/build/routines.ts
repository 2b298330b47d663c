import type { Parameters, Routine } from "../../../schema/schema";
import { quoteName, quoteText } from "../../../schema/sql-quote";
import type { RoutineRow } from "../catalog/rows";
import { stableSql } from "../expressions/stable-sql";
import { type BuildContext, complete, toParameters } from "./context";

/** PostgreSQL stores these as lists of quoted names, and any other setting as it is. */
const LIST_SETTINGS = ["search_path", "temp_tablespaces"];

export function buildRoutine(row: RoutineRow, { names }: BuildContext): Routine {
  return complete<Routine>({
    name: row.name,
    ...names.routines.get(row.oid),
    args: row.args || undefined,
    returns: row.returns,
    language: row.language,
    body: row.standardBody === undefined ? row.body : stableSql(row.standardBody),
    standardBody: row.standardBody !== undefined || undefined,
    volatility: ({ i: "immutable", s: "stable", v: undefined } as const)[row.volatility],
    strict: row.strict || undefined,
    securityDefiner: row.securityDefiner || undefined,
    parallel: ({ s: "safe", r: "restricted", u: undefined } as const)[row.parallel],
    set: settingsAsSql(row.settings),
    comment: row.comment,
  });
}

function settingsAsSql(settings: readonly string[] | undefined): Parameters | undefined {
  const stored = toParameters(settings);
  const asSql = (name: string, value: string): string => {
    if (LIST_SETTINGS.includes(name)) return value.replace(/^("")?$/, "''");
    return /^\d+$/.test(value) || quoteName(value) === value ? value : quoteText(value);
  };
  return (
    stored &&
    Object.fromEntries(
      Object.entries(stored).map(([name, value]) => [name.toLowerCase(), asSql(name, value)]),
    )
  );
}
