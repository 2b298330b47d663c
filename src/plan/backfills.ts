import { sqlNameOf } from "../schema/names";
import { quoteName } from "../schema/sql-quote";
import { dateOrderHazards, fillZoneHazards } from "./assumptions";
import type { DataStep } from "./build";
import type { Change } from "./change";
import { blocksWrites, columnLabel } from "./hazards";
import { hintColumns, hintSql, withTheirSources } from "./hint-sql";
import type { Id } from "./identity";
import { numberingOf } from "./numbering";
import { clauses, statement } from "./objects/database-object";
import { existingTable, tableSql } from "./probes";
import { tablesQueriedBy } from "./run-time";
import { inTimeZone } from "./session-settings";

export interface Backfill extends DataStep {
  readonly column: Id;
}

export function backfillId(column: Id): Id {
  return `backfill of ${column}`;
}

export function backfillSteps(change: Change): Backfill[] {
  if (!change.computesValues) return [];
  const { before, after } = change;

  return [...after.columns.values()].flatMap((column): Backfill[] => {
    const { id, table, field } = column;
    const expression = change.hintOf(id)?.backfill;
    if (!expression || field.generated || !existingTable(change, table)) return [];
    const sources = hintColumns(change, column, expression);
    const name = quoteName(sqlNameOf(field));
    const run: DataStep["run"] = (build) =>
      inTimeZone(change.hintOf(id)?.timeZone, [
        statement(
          clauses(
            `UPDATE ${tableSql(table)} SET ${name} = ${hintSql(change, column, expression, build.locate)}`,
            before.columns.has(id) && `WHERE ${name} IS NULL`,
          ),
          {
            hazards: [
              ...fillZoneHazards(change, column, expression),
              ...dateOrderHazards(change, column, expression),
              blocksWrites(
                table,
                "its rows are filled",
                "On a large table, fill the column in batches beforehand.",
              ),
            ],
            subject: { table: table.name, field: field.name },
            letsReadsPass: true,
            // EXCLUSIVE also blocks a client that locks a row before it writes it.
            locks: [{ table: after.of("table", table.name), mode: "EXCLUSIVE" }],
            queries: tablesQueriedBy(change, expression),
            updates: tableSql(table),
            failure: `The backfill of ${columnLabel(table, field)} failed.`,
          },
        ),
      ]);
    const filledFirst = withTheirSources(change, sources).filter((source) => source !== id);
    const needs = [id, ...sources, ...filledFirst.map(backfillId)];
    return [
      {
        kind: "backfill",
        id: backfillId(id),
        column: id,
        needs,
        follows: numberingOf(change, sources),
        run,
      },
    ];
  });
}
