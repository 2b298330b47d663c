// Modelled foreign keys are dropped while a column gets new values. PostgreSQL would recreate an
// unmodelled one by itself, and its rows would then point at whichever row has their old value.
import { constraintsOf } from "../schema/constraints";
import { sqlNameOf } from "../schema/names";
import { quoteText } from "../schema/sql-quote";
import type { Change } from "./change";
import { columnLabel } from "./hazards";
import { tableSql } from "./probes";
import { arraySql, indented, safeguard } from "./safeguard";
import type { Column } from "./side";
import type { LatentHazard, Statement } from "./statement";
import { raise } from "./stop";

const WAY_OUT =
  "Drop it, declare it in the models so that its rows follow, and generate the migration again.";

/** A table without rows is skipped, so that any history still builds a new database. */
function foreignKeysSql({ table, field }: Column, isOwnIncluded: boolean): string {
  const self = `${quoteText(tableSql(table))}::regclass`;
  const own = isOwnIncluded ? " OR (attrelid = conrelid AND attnum = ANY (conkey))" : "";
  return `SELECT conname || ' of ' || conrelid::regclass AS name
FROM pg_constraint JOIN pg_attribute ON (attrelid = confrelid AND attnum = ANY (confkey))${own}
WHERE contype = 'f' AND conparentid = 0 AND attname = ${quoteText(sqlNameOf(field))}
  AND (attrelid = ${self} OR attrelid IN (SELECT relid FROM pg_partition_tree(${self})))
  AND EXISTS (SELECT FROM ${tableSql(table)})`;
}

export function unknownForeignKeysGuard(change: Change, column: Column): Statement {
  const { before } = change;
  const { id, table, field } = column;
  const label = columnLabel(table, field);
  // A referencing column with its own :using has been given its new values on purpose.
  const isOwnIncluded = !change.hintOf(id)?.using;
  const cause = `, which the models lack, would point at other rows once ${label} is converted.`;
  const body = `DECLARE
  unknown_key text := (
${indented(foreignKeysSql(column, isOwnIncluded), 2)}
    ORDER BY name LIMIT 1);
BEGIN
  IF unknown_key IS NOT NULL THEN
    ${raise("EXCEPTION", "The foreign key ", { sql: "unknown_key" }, `${cause} ${WAY_OUT}`)}
  END IF;
END`;

  const known = [...before.tables.values()]
    .flatMap((one) => constraintsOf(before.schema, one))
    .flatMap(({ kind, sqlName }) => (kind === "foreign-key" ? sqlName : []));
  const found = foreignKeysSql(before.columns.get(id) ?? column, isOwnIncluded);
  const hazard: LatentHazard = {
    kind: "can-fail",
    message: `Fails, since a foreign key that the models lack would not follow ${label}.`,
    advice: WAY_OUT,
    sql: `${found} AND conname <> ALL (${arraySql(known, "name")})`,
  };
  return safeguard("Checks for unknown foreign keys.", body, {
    subject: { table: table.name, field: field.name },
    latentHazards: [hazard],
  });
}
