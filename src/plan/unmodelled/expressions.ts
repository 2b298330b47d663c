// When a column's type changes, PostgreSQL re-parses the expressions on it. If one is no longer
// valid, the error does not name its object, so the pre-flight lists the unmodelled ones.
import { widens } from "../../schema/widening";
import { typeSql } from "../../schema/sql-text";
import { typePairOf } from "../conversions";
import { defaultId } from "../objects/column-rules";
import { arraySql } from "../safeguard";
import type { Column } from "../side";
import type { LatentHazard } from "../statement";
import { addressOf, valuesSql } from "./address";
import { goingTables } from "./carry";
import { DEPENDANTS_ADVICE } from "./dependants";
import { membersSql } from "./members-query";
import { modelledMembers, type PlannedObjects } from "./rebuilt";

export function expressionHazards(
  objects: PlannedObjects,
  converted: readonly Column[],
): LatentHazard[] {
  const { change, before } = objects;
  const members = modelledMembers(objects);
  const rows = converted.flatMap((column) => {
    const [object, old] = [before.get(column.id), change.before.columns.get(column.id)];
    const address = object && addressOf(object, before);
    if (!address || !old) return [];
    const { from, to } = typePairOf(change, old, column);
    const isAlike =
      widens(from, to) || typeSql(from, change.before.schema) === typeSql(to, change.after.schema);
    // Objects that use a recreated enum are already reported as its dependants.
    if (isAlike || (from.kind === "enum" && to.kind === "enum")) return [];
    const hasDefault = before.has(defaultId(column.id)) || old.field.generated !== undefined;
    return [[...address, arraySql(members(column.id), "text"), String(hasDefault)]];
  });
  if (rows.length === 0) return [];
  const sql = `WITH RECURSIVE converted (class, id, field, modelled, has_default) AS (${valuesSql(rows)}
), ${membersSql("converted", goingTables(objects))}
SELECT description AS name FROM members
WHERE EXISTS (SELECT FROM pg_index WHERE indexrelid = id AND num_nonnulls(indexprs, indpred) > 0)
  OR EXISTS (SELECT FROM pg_constraint WHERE (tableoid, oid) = (class, id) AND contype <> ALL ('{p,u}'))
UNION ALL SELECT 'the default of ' || pg_describe_object(class, id, attnum)
FROM converted JOIN pg_attribute ON (attrelid, attname) = (id, field) WHERE atthasdef AND NOT has_default`;
  return [
    {
      kind: "can-fail",
      message:
        "Objects that the models lack are on a column that gets another type. Fails if one does not fit that type.",
      advice: DEPENDANTS_ADVICE,
      isUncertain: true,
      sql,
    },
  ];
}
