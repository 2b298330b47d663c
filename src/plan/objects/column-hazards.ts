import { type Expression, partsOf } from "../../schema/expression";
import { dottedName, sqlNameOf } from "../../schema/names";
import type { Field, Schema } from "../../schema/schema";
import { quoteName } from "../../schema/sql-quote";
import { isToken, sqlTokens } from "../../schema/sql-tokens";
import { hasRules } from "../../schema/domains";
import { fillZoneHazards } from "../assumptions";
import type { Change } from "../change";
import {
  blocksReads,
  breaksCode,
  canFail,
  columnLabel,
  losesData,
  rewritesTable,
} from "../hazards";
import { existingTable, probe, queryBefore, tableSql } from "../probes";
import type { Column } from "../side";
import type { Hazard, Probe } from "../statement";

/** The functions that give a different value for each row. */
const VOLATILE_FUNCTIONS = [
  "clock_timestamp",
  "gen_random_bytes",
  "gen_random_uuid",
  "nextval",
  "random",
  "random_normal",
  "timeofday",
  "uuid_generate_v1",
  "uuid_generate_v1mc",
  "uuid_generate_v4",
  "uuidv4",
  "uuidv7",
];

function isVolatile(expression: Expression, schema: Schema): boolean {
  const calls = partsOf(expression).flatMap((part) => {
    if (part.kind !== "raw") return part.kind === "call" ? part.name : [];
    const tokens = sqlTokens(part.sql);
    return tokens.filter((_, index) => isToken(tokens[index + 1], "(")).map(({ value }) => value);
  });
  return calls.some((name) => {
    const routine = schema.functions.get(name);
    return routine
      ? (routine.volatility ?? "volatile") === "volatile"
      : VOLATILE_FUNCTIONS.includes(name);
  });
}

function missingValues(sql: string, field: Field): Probe {
  return probe(sql, (n, s) => `${n} row${s} ${s ? "have" : "has"} no ${sqlNameOf(field)}`);
}

/** A column's definition, and which of its parts come with it. */
export interface ColumnClause {
  readonly sql: string;
  readonly hasSequence: boolean;
  readonly hasDefault: boolean;
  readonly isRequired: boolean;
}

export function additionHazards(change: Change, column: Column, clause: ColumnClause): Hazard[] {
  const { table, field } = column;
  const old = existingTable(change, table);
  if (!old) return [];
  const { schema } = change.after;
  const value = clause.hasDefault ? field.default : undefined;
  const hazards = value ? fillZoneHazards(change, column, value) : [];
  if (clause.isRequired && !clause.hasDefault && !clause.hasSequence && !field.generated) {
    const label = columnLabel(table, field);
    hazards.push(
      canFail(
        `Fails if ${dottedName(table)} has rows, since ${label} is required and has no default.`,
        "Give it a :default, or values for those rows with :migrate {:backfill …}.",
        missingValues(`SELECT count(*) FROM ${tableSql(old)}`, field),
      ),
      breaksCode(
        `Inserts that leave out ${label} fail.`,
        "Give it a :default, or deploy code that sets it first.",
      ),
    );
  }
  const fillsEachRow =
    clause.hasSequence ||
    (field.generated !== undefined && !field.virtual) ||
    (clause.hasDefault && field.default !== undefined && isVolatile(field.default, schema)) ||
    (!field.type.array && hasRules(field.type, schema));
  const advice = "On a large table, add a plain column and fill it in batches.";
  return fillsEachRow ? [...hazards, ...rewritesTable(table, advice)] : hazards;
}

export function removalHazards(change: Change, { id, table, field }: Column): Hazard[] {
  if (change.after.columns.has(id)) return [];
  const label = columnLabel(table, field);
  const breaks = breaksCode(
    `Code that uses ${label} fails.`,
    "Deploy code that does without it first.",
  );
  if (table.foreign || field.virtual) return [breaks];
  const count = `SELECT count(${quoteName(sqlNameOf(field))}) FROM ${tableSql(table)}`;
  const advice =
    "If it has a new name, say so with :migrate {:renamed-from …}. Otherwise back it up first.";
  const values = probe(count, (n, s) => `drops ${n} value${s}`);
  return [losesData(`Drops the column ${label} and its values.`, advice, values), breaks];
}

export function notNullHazards(change: Change, { id, table, field }: Column): Hazard[] {
  if (!existingTable(change, table)) return [];
  const scan = blocksReads(
    table,
    "its rows are checked",
    "On a large table, first add and validate a check that the column is not null.",
  );
  if (change.hintOf(id)?.backfill) return [scan];
  const sql = queryBefore(
    change,
    table,
    (name, writer) => `SELECT count(*) FROM ${name} WHERE ${writer.column(field.name)} IS NULL`,
  );
  const failure = canFail(
    `Fails if ${columnLabel(table, field)} is null in any row.`,
    "Fill those rows first, or give them a value with :migrate {:backfill …}.",
    sql === undefined ? undefined : missingValues(sql, field),
  );
  return [failure, scan];
}
