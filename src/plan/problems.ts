// What cannot be done, said before a migration is written instead of when it runs.
// `check` plans only what migrations/may-be-refused.ts selects, so a new error must be covered there.
import { hasCast, isOneOf } from "../schema/casts";
import { storedType } from "../schema/column-type";
import { dottedName } from "../schema/names";
import type { Table } from "../schema/schema";
import { renderKey, typeSql } from "../schema/sql-text";
import { offsetsOf } from "../schema/time-zones";
import type { Change } from "./change";
import { typePairOf } from "./conversions";
import { columnLabel } from "./hazards";
import { usingColumns, withTheirSources } from "./hint-sql";
import type { Column, Side } from "./side";
import type { PlanProblem } from "./statement";
import { unfollowedKeys } from "./unfollowed-keys";
import { trace, type Trace } from "./writer";

export function problemsOf(change: Change, converted: readonly Column[]): PlanProblem[] {
  return [
    ...converted.flatMap((column) => castProblems(change, column)),
    ...converted.flatMap((column) => unfilledSources(change, column)),
    ...converted.flatMap((column) => zoneProblems(change, column, converted)),
    ...unfollowedKeys(change),
    ...[...change.after.tables.values()].flatMap((table) =>
      partitionProblems(change, table, converted),
    ),
  ];
}

function castProblems(change: Change, column: Column): PlanProblem[] {
  const { id, table, field } = column;
  const old = change.before.columns.get(id);
  if (!old || table.foreign) return [];
  const hint = change.hintOf(id);
  if (hint?.follows) return [];
  const { from, to } = typePairOf(change, old, column);
  const oldType = typeSql(storedType(old.field.type), change.before.schema);
  const newType = typeSql(storedType(field.type), change.after.schema);
  const label = columnLabel(table, field);
  const subject = { table: table.name, field: field.name };
  const isForward = change.direction === "forward";

  if (!hint?.using && !hasCast(from, to)) {
    const wayOut = isForward
      ? "Say how with :migrate {:using …}, or drop its values with :migrate {:recreate true}."
      : "It is tried through text, and fails unless every value reads the same.";
    const message = `PostgreSQL has no cast from ${oldType} to ${newType} for ${label}. ${wayOut}`;
    return [{ severity: isForward ? "error" : "warning", code: "no-cast", message, subject }];
  }
  if (isForward && !hint?.isReversible && (hint?.using || !hasCast(to, from))) {
    const outcome = hasCast(to, from)
      ? "will not undo its :using"
      : `will fail on its values, as there is no cast from ${newType} to ${oldType}`;
    const message = `Reverting the change to ${label} ${outcome}. Say how with :migrate {:using-back …}.`;
    return [{ severity: "warning", code: "no-way-back", message, subject }];
  }
  return [];
}

/** Backfills run after conversions, so a `:using` would read nothing but nulls there. */
function unfilledSources(change: Change, column: Column): PlanProblem[] {
  const { table, field } = column;
  return [...new Set(withTheirSources(change, usingColumns(change, column)))]
    .filter((source) => !change.before.columns.has(source) && change.hintOf(source)?.backfill)
    .flatMap((source) => change.after.columns.get(source) ?? [])
    .map((source) => ({
      severity: "error",
      code: "unfilled-source",
      message: `The :using of ${columnLabel(table, field)} reads ${columnLabel(table, source.field)}, which is empty until its :backfill runs afterwards. Add that column in a migration of its own first.`,
      subject: { table: table.name, field: field.name },
    }));
}

function zoneProblems(change: Change, column: Column, converted: readonly Column[]): PlanProblem[] {
  const { id, table, field } = column;
  const { using, timeZone } = change.hintOf(id) ?? {};
  const old = change.before.columns.get(id);
  if (!old || timeZone === undefined) return [];
  const label = columnLabel(table, field);
  const problem = (message: string): PlanProblem[] => [
    {
      severity: "error",
      code: "time-zone",
      message,
      subject: { table: table.name, field: field.name },
    },
  ];
  if (!using) {
    const { from, to } = typePairOf(change, old, column);
    const isTimeOfDay = isOneOf(from, ["time", "timetz"]) || isOneOf(to, ["time", "timetz"]);
    if (!isTimeOfDay || offsetsOf(timeZone).length < 2) return [];
    return problem(
      `${label} has no date to tell which offset ${timeZone} has. Name a zone without summer time, such as "Etc/GMT-1" for +01.`,
    );
  }
  const other = converted.find((one) => {
    const hint = one.table === table ? change.hintOf(one.id) : undefined;
    return hint?.using && (hint.timeZone ?? timeZone) !== timeZone;
  });
  if (!other) return [];
  return problem(
    `The expressions for ${label} and ${columnLabel(table, other.field)} run together, in one zone. Give both the same :time-zone, or convert one in a migration of its own.`,
  );
}

function tracePartitioning(side: Side, table: Table): Trace {
  const { strategy = "", keys = [] } = table.partitionBy ?? {};
  return trace(
    side,
    table,
    (writer) => strategy + keys.map((key) => renderKey(key, writer)).join(),
  );
}

function partitionProblems(
  change: Change,
  table: Table,
  converted: readonly Column[],
): PlanProblem[] {
  const old = change.before.tables.get(change.after.of("table", table.name));
  if (!old || !(old.partitionBy ?? table.partitionBy)) return [];
  const key = tracePartitioning(change.after, table);
  const keyColumn = converted.find(({ id }) => key.columns.includes(id));
  if (!keyColumn && key.definition === tracePartitioning(change.before, old).definition) return [];
  const what = keyColumn
    ? `the type of ${columnLabel(table, keyColumn.field)}, which is a partition key`
    : `how ${dottedName(table)} is partitioned`;
  const message = `PostgreSQL cannot change ${what}. Add a new model, copy the rows in a SQL migration, then remove this one.`;
  return [{ severity: "error", code: "partition-key", message, subject: { table: table.name } }];
}
