import type { TableConstraint } from "../../schema/constraints";
import { dottedName } from "../../schema/names";
import type { ForeignKeyConstraint } from "../../schema/schema";
import { renderExpression } from "../../schema/sql-text";
import { blocksReads, blocksWrites, canFail } from "../hazards";
import { duplicatesProbe, existingTable, probe, queryBefore } from "../probes";
import type { Hazard, Probe } from "../statement";
import type { TableRelation } from "./relation";

const IN_TWO_STEPS =
  "Declare it under :constraints with :not-valid true, and remove that in a later migration.";

export function constraintHazards(
  relation: TableRelation,
  constraint: TableConstraint,
  isRestored: boolean,
): Hazard[] {
  const { change, table } = relation;
  if (!existingTable(change, table)) return [];
  const failures = isRestored ? [] : validationHazards(relation, constraint);
  const advice = isRestored ? undefined : IN_TWO_STEPS;
  const checked = `its rows are checked for ${constraint.sqlName}`;
  switch (constraint.kind) {
    case "foreign-key": {
      const during = `${checked}, and so do writes to ${constraint.references.table}`;
      return [...failures, blocksWrites(table, during, advice)];
    }
    case "check":
      return [...failures, blocksReads(table, checked, advice)];
    default: {
      const safer =
        constraint.kind === "unique"
          ? "Use a unique index with :concurrently true instead."
          : undefined;
      return [
        ...failures,
        blocksReads(table, `the index of ${constraint.sqlName} is built`, safer),
      ];
    }
  }
}

/** How the rows that a table already has can break a constraint. */
export function validationHazards(relation: TableRelation, constraint: TableConstraint): Hazard[] {
  const { change, table } = relation;
  const label = dottedName(table);
  const advice = "Change those rows first.";
  switch (constraint.kind) {
    case "primary-key":
    case "unique": {
      const duplicates = duplicatesProbe(change, table, (writer) => ({
        keys: constraint.fields.map((field) => writer.column(field)),
        nullsNotDistinct: constraint.nullsNotDistinct,
      }));
      const message = `Fails if ${label} has duplicates in ${constraint.fields.join(", ")}.`;
      return [canFail(message, "Remove the duplicates first.", duplicates)];
    }
    case "check": {
      const sql = queryBefore(
        change,
        table,
        (name, writer) =>
          `SELECT count(*) FROM ${name} WHERE NOT (${renderExpression(constraint.check, writer)})`,
      );
      const broken =
        sql === undefined
          ? undefined
          : probe(sql, (n, s) => `${n} row${s} ${s ? "fail" : "fails"} the check`);
      return [canFail(`Fails if a row of ${label} breaks ${constraint.sqlName}.`, advice, broken)];
    }
    case "exclude":
      return [
        canFail(`Fails if two rows of ${label} conflict under ${constraint.sqlName}.`, advice),
      ];
    case "foreign-key": {
      const message = `Fails if a row of ${label} points at no ${constraint.references.table}.`;
      return [canFail(message, advice, orphansProbe(relation, constraint))];
    }
  }
}

function orphansProbe(
  { change, table }: TableRelation,
  key: ForeignKeyConstraint,
): Probe | undefined {
  const sql = queryBefore(change, table, (name, writer) => {
    const target = writer.table(key.references.table);
    const own = key.fields.map((field) => `child.${writer.column(field)}`);
    const matches = key.references.fields.map(
      (field, index) => `parent.${target.writer.column(field)} = ${own[index]}`,
    );
    const isSet = own
      .map((column) => `${column} IS NOT NULL`)
      .join(key.matchFull ? " OR " : " AND ");
    const parent = `SELECT FROM ${target.name} AS parent WHERE ${matches.join(" AND ")}`;
    return `SELECT count(*) FROM ${name} AS child WHERE (${isSet}) AND NOT EXISTS (${parent})`;
  });
  if (sql === undefined) return undefined;
  return probe(
    sql,
    (n, s) => `${n} row${s} ${s ? "point" : "points"} at no ${key.references.table}`,
  );
}
