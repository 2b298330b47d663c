// Changes of type. All those of a table are one statement, so that it is rewritten once and
// every `:using` sees the values as they were.
import { baseType } from "../schema/casts";
import { type ColumnType, storedType } from "../schema/column-type";
import { hasRules } from "../schema/domains";
import { sqlNameOf } from "../schema/names";
import type { Table } from "../schema/schema";
import { quoteName, quoteText } from "../schema/sql-quote";
import { renderType, typeSql } from "../schema/sql-text";
import type { DataStep } from "./build";
import type { Change } from "./change";
import { conversionGuard } from "./conversion-guard";
import { blocksReads, canFail, columnLabel, losesData, rewritesTable } from "./hazards";
import { hintSql, usingColumns } from "./hint-sql";
import type { Id } from "./identity";
import { numberingOf } from "./numbering";
import { rowTypesMentioned } from "./mentions";
import { clauses, type Locate, statement } from "./objects/database-object";
import { probe, tableSql } from "./probes";
import type { Column, Side } from "./side";
import type { Hazard, Probe, Statement } from "./statement";
import { convertValue, keepsBytes, type TypePair, widens } from "./value-conversion";
import { trace, type Trace } from "./writer";

export function traceType(side: Side, { type }: { readonly type: ColumnType }): Trace {
  if (type.kind === "builtin") {
    return { definition: typeSql(storedType(type), side.schema), columns: [], objects: [] };
  }
  const traced = trace(side, undefined, (writer) => renderType(type, writer));
  const rowTypes = type.kind === "raw" ? rowTypesMentioned(side, type.sql) : [];
  return { ...traced, objects: [...traced.objects, ...rowTypes] };
}

export function isConverted(change: Change, column: Column): boolean {
  const old = change.before.columns.get(column.id);
  if (!old) return false;
  if (change.hintOf(column.id)?.using || old.field.collate !== column.field.collate) return true;
  if (old.field.type === column.field.type && old.field.type.kind === "builtin") return false;
  return (
    traceType(change.before, old.field).definition !==
    traceType(change.after, column.field).definition
  );
}

export function convertedColumns(change: Change): Column[] {
  return [...change.after.columns.values()].filter((column) => isConverted(change, column));
}

export function typePairOf(change: Change, old: Column, column: Column): TypePair {
  const from = baseType(old.field.type, change.before.schema);
  const to = baseType(column.field.type, change.after.schema);
  // Renamed values apply where a column moves on to the successor of its own enum.
  const successor = to.kind === "enum" ? change.after.of("type", to.name) : undefined;
  const staysWithEnum = from.kind === "enum" && successor === change.lineageOf(from.name);
  return {
    from,
    to,
    sqlOf: (type) => typeSql(type, change.after.schema),
    choices: successor !== undefined && staysWithEnum ? change.choicesOf(successor) : new Map(),
  };
}

export function conversionId(table: Id): Id {
  return `conversion of ${table}`;
}

export function conversionSteps(change: Change, columns: readonly Column[]): DataStep[] {
  const byTable = new Map<Table, Column[]>();
  for (const column of columns)
    byTable.set(column.table, [...(byTable.get(column.table) ?? []), column]);

  return [...byTable].map(([table, group]) => {
    const types = group.flatMap(({ field }) => traceType(change.after, field).objects);
    const sources = group.flatMap((column) => usingColumns(change, column));
    return {
      kind: "conversion",
      id: conversionId(change.after.of("table", table.name)),
      provides: group.map(({ id }) => id),
      needs: [...types, ...sources],
      follows: numberingOf(change, sources),
      run: ({ locate }) => convertTable(change, table, group, locate),
    };
  });
}

function convertTable(
  change: Change,
  table: Table,
  columns: readonly Column[],
  locate: Locate,
): Statement[] {
  const parts = columns.map((column) => convertColumn(change, column, locate));
  const advice =
    "On a large table, add a new column, fill it in batches, and then drop the old one.";
  const recollates = columns.some(
    ({ id, field }) => change.before.columns.get(id)?.field.collate !== field.collate,
  );
  const reindex = recollates ? [blocksReads(table, "any indexes on the column are rebuilt")] : [];
  const rewrite = parts.some(({ rewrites }) => rewrites) ? rewritesTable(table, advice) : reindex;
  const separator = parts.length > 1 ? "\n  " : " ";
  const sql = `ALTER TABLE ${tableSql(table)}${separator}${parts.map(({ clause }) => clause).join(`,${separator}`)}`;
  const labels = columns.map(({ field }) => columnLabel(table, field)).join(", ");
  return [
    ...parts.flatMap(({ guard }) => guard),
    statement(sql, {
      hazards: [...parts.flatMap(({ hazards }) => hazards), ...rewrite],
      subject: {
        table: table.name,
        ...(columns.length === 1 && { field: columns[0]?.field.name }),
      },
      failure: `The values of ${labels} could not be converted.`,
    }),
  ];
}

interface ColumnConversion {
  readonly clause: string;
  readonly guard: readonly Statement[];
  readonly hazards: readonly Hazard[];
  readonly rewrites: boolean;
}

function convertColumn(change: Change, column: Column, locate: Locate): ColumnConversion {
  const { table, field } = column;
  const old = change.before.columns.get(column.id) ?? column;
  const name = quoteName(sqlNameOf(field));
  const type = typeSql(storedType(field.type), change.after.schema);
  const collation = field.collate && `COLLATE ${quoteName(field.collate)}`;
  const clause = clauses(`ALTER COLUMN ${name} TYPE ${type}`, collation);
  if (table.foreign) return { clause, guard: [], hazards: [], rewrites: false };

  const hint = change.hintOf(column.id);
  if (hint?.using) {
    const using = hintSql(change, column, hint.using, locate);
    const hazards = usingHazards(old, column, hint.isReversible);
    return { clause: `${clause} USING ${using}`, guard: [], hazards, rewrites: true };
  }
  const pair = typePairOf(change, old, column);
  const isDomain = field.type.kind === "domain";
  const rewrites = hasRules(field.type, change.after.schema) || !keepsBytes(pair.from, pair.to);
  if (widens(pair.from, pair.to) && !isDomain && old.field.type.kind !== "domain") {
    return { clause, guard: [], hazards: [], rewrites };
  }
  const converted = convertValue(name, pair).converted + (isDomain ? `::${type}` : "");
  return {
    clause: `${clause} USING ${converted}`,
    guard: conversionGuard(change, { old, column, pair, converted }),
    hazards: mergeHazards(change, old, column, pair),
    rewrites,
  };
}

function valuesProbe(old: Column, condition: string, verb: string): Probe {
  const sql = `SELECT count(*) FROM ${tableSql(old.table)} WHERE ${condition}`;
  return probe(sql, (n, s) => `${verb} ${n} value${s}`);
}

function usingHazards(old: Column, { table, field }: Column, isReversible: boolean): Hazard[] {
  const label = columnLabel(table, field);
  const fails = canFail(
    `Fails if the expression fails on a value of ${label}.`,
    "Try it in a SELECT first.",
  );
  if (isReversible) return [fails];
  const replaced = valuesProbe(old, `${quoteName(sqlNameOf(old.field))} IS NOT NULL`, "replaces");
  const message = `Replaces the values of ${label}, with no way back to the old ones.`;
  return [losesData(message, "Give both :using and :using-back.", replaced), fails];
}

function mergeHazards(
  change: Change,
  old: Column,
  { table, field }: Column,
  pair: TypePair,
): Hazard[] {
  const type =
    pair.from.kind === "enum" ? change.before.schema.types.get(pair.from.name) : undefined;
  const values = type?.kind === "enum" ? type.choices : [];
  const target = (value: string): string => pair.choices.get(value) ?? value;
  const merged = [...pair.choices.keys()].filter((value) =>
    values.some((other) => other !== value && target(other) === target(value)),
  );
  if (merged.length === 0) return [];
  const name = quoteName(sqlNameOf(old.field));
  const list = `ARRAY[${merged.map(quoteText).join(", ")}]`;
  const condition = pair.from.array
    ? `${name}::text[] && ${list}`
    : `${name}::text = ANY (${list})`;
  const message = `Merges ${merged.map(quoteText).join(", ")} with other values in ${columnLabel(table, field)}.`;
  const advice = "Reverting cannot tell them apart again, so copy them first if that matters.";
  return [losesData(message, advice, valuesProbe(old, condition, "merges"))];
}
