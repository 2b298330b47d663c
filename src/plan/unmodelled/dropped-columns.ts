// Dropping a column drops its indexes and constraints. If an unmodelled one also covers a column
// that stays, it may still be needed, so it stops the migration.
import { successorId } from "../identity";
import { arraySql, hasPagesSql, NEW_DATABASE, stopAtFirst } from "../safeguard";
import type { LatentHazard, Statement } from "../statement";
import { addressOf, valuesSql } from "./address";
import { goingTables } from "./carry";
import { membersSql } from "./members-query";
import { modelledMembers, type PlannedObjects } from "./rebuilt";

const WAY_OUT = "Drop it with SQL, or make it again without that column, and migrate again.";

export function droppedColumnsGuard(objects: PlannedObjects): Statement[] {
  const { change, before, after, dropped } = objects;
  const columns = [...dropped]
    .flatMap((id) => (change.before.columns.has(id) ? (before.get(id) ?? []) : []))
    .filter(({ id, owner = id }) => after.has(owner) && !after.has(successorId(id)));
  if (columns.length === 0) return [];
  const members = modelledMembers(objects);
  const rows = columns.map((column) => [
    ...(addressOf(column, before) ?? []),
    arraySql(members(column.id), "text"),
  ]);
  const found = `WITH RECURSIVE dropped (class, id, field, modelled) AS (${valuesSql(rows)}
), ${membersSql("dropped", goingTables(objects))}`;
  // Skipped in a new database, which any history must be able to build, even one that adds rows.
  const stops = `current_setting('${NEW_DATABASE}', true) IS DISTINCT FROM 'on'
  AND ${hasPagesSql("host")} AND EXISTS (
  SELECT FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
  WHERE (classid, objid, refobjid) = (class, id, host) AND (host, attname) NOT IN (SELECT id, field FROM hosts))`;
  const stopping = `${found}\nSELECT description AS name FROM members WHERE ${stops}`;
  const latentHazards: LatentHazard[] = [
    {
      kind: "can-fail",
      message:
        "Fails, since an object that the models lack covers a dropped column and one that stays.",
      advice: WAY_OUT,
      sql: stopping,
    },
    {
      kind: "breaks-code",
      message: "Objects that the models lack go with a dropped column.",
      isUncertain: true,
      sql: `${found}\nSELECT description AS name FROM members WHERE NOT (${stops})`,
    },
  ];
  const message = "% is not in the models, and covers both a dropped column and one that stays";
  return [
    stopAtFirst(
      "Checks that no shared index is lost.",
      stopping,
      { message, wayOut: WAY_OUT },
      latentHazards,
    ),
  ];
}
