// Storage parameters, as in `WITH (fillfactor = '70')`, and foreign-data options.
import { compareText } from "../../schema/names";
import type { Parameters } from "../../schema/schema";
import { quoteName, quoteText } from "../../schema/sql-quote";

function entries(parameters: Parameters = {}): [string, string][] {
  return Object.entries(parameters).sort(([a], [b]) => compareText(a, b));
}

/** A storage parameter may have a prefix, as `toast.autovacuum_enabled` has. */
function parameterName(name: string): string {
  return name.split(".").map(quoteName).join(".");
}

function assignments(pairs: readonly [string, string][]): string {
  return pairs.map(([name, value]) => `${parameterName(name)} = ${quoteText(value)}`).join(", ");
}

export function withClause(parameters: Parameters | undefined): string | undefined {
  const pairs = entries(parameters);
  return pairs.length === 0 ? undefined : `WITH (${assignments(pairs)})`;
}

/** The clauses of ALTER TABLE that lead from one set of storage parameters to another. */
export function parameterChanges(before: Parameters = {}, after: Parameters = {}): string[] {
  const set = entries(after).filter(([name, value]) => before[name] !== value);
  const reset = entries(before).filter(([name]) => !Object.hasOwn(after, name));
  return [
    ...(reset.length > 0
      ? [`RESET (${reset.map(([name]) => parameterName(name)).join(", ")})`]
      : []),
    ...(set.length > 0 ? [`SET (${assignments(set)})`] : []),
  ];
}

export function optionsClause(options: Parameters | undefined): string | undefined {
  const pairs = entries(options).map(([name, value]) => `${quoteName(name)} ${quoteText(value)}`);
  return pairs.length === 0 ? undefined : `OPTIONS (${pairs.join(", ")})`;
}

/** The OPTIONS clause that leads from one set to another, if they differ. */
export function optionChanges(before: Parameters = {}, after: Parameters = {}): string[] {
  const changes = [
    ...entries(before)
      .filter(([name]) => !Object.hasOwn(after, name))
      .map(([name]) => `DROP ${quoteName(name)}`),
    ...entries(after)
      .filter(([name, value]) => before[name] !== value)
      .map(
        ([name, value]) =>
          `${Object.hasOwn(before, name) ? "SET" : "ADD"} ${quoteName(name)} ${quoteText(value)}`,
      ),
  ];
  return changes.length === 0 ? [] : [`OPTIONS (${changes.join(", ")})`];
}
