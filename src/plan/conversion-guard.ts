// Stops a conversion that would lose information. The test is a check constraint that is added and
// dropped at once: unlike a query, it locks the table until the commit and ignores row security.
import { isOneOf, TEXT_TYPES } from "../schema/casts";
import { storedType } from "../schema/column-type";
import { hasRules } from "../schema/domains";
import { cutName, MAX_NAME_BYTES, sqlNameOf } from "../schema/names";
import { quoteName, quoteText } from "../schema/sql-quote";
import { typeSql } from "../schema/sql-text";
import { isZoned } from "../schema/time-zones";
import type { Change } from "./change";
import { blocksReads, canFail, columnLabel } from "./hazards";
import { statement } from "./objects/database-object";
import { probe, tableSql } from "./probes";
import { MONEY_HAS_CENTS } from "./session-settings";
import type { Column } from "./side";
import type { Probe, Statement } from "./statement";
import { parsingRule } from "./text-parsing";
import { asText, convertValue, type TypePair } from "./value-conversion";

export interface Guarded {
  readonly old: Column;
  readonly column: Column;
  readonly pair: TypePair;
  readonly converted: string;
}

const SUFFIX = "_must_fit";

export function conversionGuard(change: Change, guarded: Guarded): Statement[] {
  const { column, pair, converted } = guarded;
  const { table, field } = column;
  const name = quoteName(sqlNameOf(field));
  const conditions = [...convertValue(name, pair).conditions];
  // A cast that fails here, for one column, tells the user which column it was.
  if (conditions.length === 0 && castCanFail(change, guarded))
    conditions.push(`${converted} IS NOT NULL`);
  else if (hasRules(field.type, change.after.schema)) conditions.push(`${converted} IS NOT NULL`);
  const isMoney = isOneOf(pair.from, ["money"]) !== isOneOf(pair.to, ["money"]);
  if (isMoney) conditions.push(MONEY_HAS_CENTS);
  if (conditions.length === 0) return [];

  const label = columnLabel(table, field);
  const type = typeSql(storedType(field.type), change.after.schema);
  const constraint = quoteName(cutName(sqlNameOf(field), MAX_NAME_BYTES - SUFFIX.length) + SUFFIX);
  const check = `${name} IS NULL OR (${conditions.join(" AND ")}) IS TRUE`;
  const advice =
    pair.to.kind === "enum"
      ? "Change those rows first, or say what their values become with :migrate {:choices …} or {:using …}."
      : "Change those rows first, or say how to convert them with :migrate {:using …}.";
  const rules = [
    isOneOf(pair.from, TEXT_TYPES) && parsingRule(pair.to),
    isMoney && "The session's lc_monetary must count in hundredths.",
    isOneOf(pair.to, ["timestamptz"]) &&
      !isZoned(pair.from) &&
      "A local time must exist in its zone.",
    isOneOf(pair.from, ["timestamptz"]) &&
      isOneOf(pair.to, ["timestamp"]) &&
      "A time just before the clocks go back would return an hour late.",
  ].filter((rule) => typeof rule === "string");
  const subject = { table: table.name, field: field.name };
  return [
    statement(`ALTER TABLE ${tableSql(table)} ADD CONSTRAINT ${constraint} CHECK (${check})`, {
      hazards: [
        canFail(
          `Fails if a value of ${label} does not fit ${type} whole.`,
          advice,
          misfits(change, guarded, type),
        ),
        blocksReads(table, "its rows are checked"),
      ],
      subject,
      failure: [
        `${label} holds a value that ${type} would cut, round or refuse.`,
        ...rules,
        advice,
      ].join(" "),
    }),
    statement(`ALTER TABLE ${tableSql(table)} DROP CONSTRAINT ${constraint}`, { subject }),
  ];
}

function choicesOf(
  change: Change,
  { from, to }: TypePair,
): Record<"from" | "to", readonly string[]> {
  const old = from.kind === "enum" ? change.before.schema.types.get(from.name) : undefined;
  const type = to.kind === "enum" ? change.after.schema.types.get(to.name) : undefined;
  return {
    from: old?.kind === "enum" ? old.choices : [],
    to: type?.kind === "enum" ? type.choices : [],
  };
}

function castCanFail(change: Change, { pair }: Guarded): boolean {
  if (pair.to.kind !== "enum")
    return isOneOf(pair.from, TEXT_TYPES) && !isOneOf(pair.to, TEXT_TYPES);
  const { from, to } = choicesOf(change, pair);
  return (
    pair.from.kind !== "enum" ||
    from.some((value) => !to.includes(pair.choices.get(value) ?? value))
  );
}

function misfits(change: Change, { old, column, pair }: Guarded, type: string): Probe | undefined {
  // A new domain's constraints cannot be probed yet, and a partial count would mislead.
  if (hasRules(column.field.type, change.after.schema)) return undefined;
  const name = quoteName(sqlNameOf(old.field));
  const conditions = [...convertValue(name, pair).conditions];
  if (pair.to.kind === "enum") {
    // The enum may not exist yet, so the probe compares with its values as text.
    const values = `ARRAY[${choicesOf(change, pair).to.map(quoteText).join(", ")}]::text[]`;
    const text = asText(name, pair);
    const unknown = `SELECT FROM unnest(${text}) AS element WHERE element <> ALL (${values})`;
    conditions.push(pair.from.array ? `NOT EXISTS (${unknown})` : `${text} = ANY (${values})`);
  } else if (conditions.length === 0) conditions.push(parses(name, pair));
  const sql = `SELECT count(*) FROM ${tableSql(old.table)} WHERE ${name} IS NOT NULL AND (${conditions.join(" AND ")}) IS NOT TRUE`;
  return probe(sql, (n, s) => `${n} value${s} ${s ? "do" : "does"} not fit ${type}`);
}

const INTEGER_BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n, bigint: 63n };

/** SQL for whether text parses as the type. Except for integers, bad text raises an error. */
function parses(name: string, pair: TypePair): string {
  const { from, to } = pair;
  const bits = to.kind === "builtin" && !from.array ? INTEGER_BITS[to.name] : undefined;
  if (bits === undefined) return `${convertValue(name, pair).converted} IS NOT NULL`;
  const isInRange = `${name}::numeric BETWEEN ${-(2n ** bits)} AND ${2n ** bits - 1n}`;
  return `CASE WHEN ${name}::text ~ '^[[:space:]]*[-+]?[0-9]+[[:space:]]*$' THEN ${isInRange} END`;
}
