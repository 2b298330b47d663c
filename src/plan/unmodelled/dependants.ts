// No statement uses CASCADE, so an unmodelled object that depends on a dropped one makes the
// migration fail. These queries find such objects beforehand, by PostgreSQL's dependency rules.
import type { Id } from "../identity";
import type { DatabaseObject } from "../objects/database-object";
import type { LatentHazard } from "../statement";
import { addressesOf, valuesSql } from "./address";
import type { PlannedObjects } from "./rebuilt";

/**
 * `late`: dropped only after everything else has changed. `replaced`: may stay after all.
 * `released`: stays, but loses its default, constraints or parent before what those depend on is
 * dropped. A `converted` column likewise stops depending on its old type.
 */
type Fate = "dropped" | "late" | "replaced" | "converted" | "released";

function fatesOf(objects: PlannedObjects, converted: readonly Id[]): [Id, Fate][] {
  const { change, before, dropped } = objects;
  const isLate = (id: Id): boolean => {
    const role = before.get(id)?.role;
    return role === "support" || (role === "data" && change.computesValues);
  };
  const fateOf = (object: DatabaseObject): [Id, Fate][] => {
    const { id, kind, owner = id, catalogName, reads = [], makeWay } = object;
    if (catalogName?.label === "SEQUENCE" || makeWay) return [[id, "replaced"]];
    if (owner !== id && dropped.has(owner) && isLate(owner) === isLate(id)) return [];
    if (catalogName) return [[id, isLate(id) ? "late" : "dropped"]];
    return kind === "default" || kind === "domain-rule" ? [[reads[0] ?? owner, "released"]] : [];
  };
  return [
    ...[...dropped].flatMap((id) => before.get(id) ?? []).flatMap(fateOf),
    ...converted.map((id): [Id, Fate] => [id, "converted"]),
    ...[...change.detached].map((id): [Id, Fate] => [id, "released"]),
  ];
}

export const DEPENDANTS_ADVICE =
  "Drop them first and put them back in a SQL migration, or add them to the models in a migration before this one.";

/** The kinds of dependant that PostgreSQL cannot carry through a change of type. */
const BOUND = [
  "pg_rewrite",
  "pg_trigger",
  "pg_policy",
  "pg_proc",
  "pg_attrdef",
  "pg_publication_rel",
];

export function dependantHazards(
  objects: PlannedObjects,
  converted: readonly Id[],
): LatentHazard[] {
  const { change, before } = objects;
  const fates = fatesOf(objects, converted).flatMap(([id, fate]) => {
    const object = before.get(id);
    const addresses = object ? addressesOf(change.before, object, before) : [];
    return addresses.map((address) => ({ address, fate }));
  });
  const query = (wanted: readonly Fate[]): string => `WITH RECURSIVE listed AS (
  SELECT class, id, coalesce(attnum, 0) AS part, fate
  FROM (${valuesSql(fates.map(({ address, fate }) => [...address, `'${fate}'`]))}) AS objects (class, id, field, fate)
  LEFT JOIN pg_attribute ON (attrelid, attname) = (id, field) WHERE field IS NULL OR attnum > 0
), gone AS (
  SELECT class::oid, id, part, fate FROM listed WHERE fate IN ('dropped', 'late', 'replaced')
  UNION SELECT classid, objid, objsubid, fate
  FROM gone JOIN pg_depend ON (refclassid, refobjid) = (class, id) AND part IN (0, refobjsubid)
  WHERE deptype IN ('a', 'i', 'P', 'S') AND NOT EXISTS (
    SELECT FROM pg_class WHERE (tableoid, oid) = (classid, objid) AND relkind IN ('r', 'p', 'f', 'S'))
)
SELECT regexp_replace(pg_describe_object(classid, objid, objsubid), '^rule _RETURN on ', '') AS name
FROM (SELECT * FROM gone UNION ALL SELECT * FROM listed WHERE fate = 'converted') AS changed
JOIN pg_depend ON (refclassid, refobjid, deptype) = (class, id, 'n') AND part IN (0, refobjsubid)
LEFT JOIN pg_attrdef d ON (d.tableoid, d.oid) = (classid, objid)
LEFT JOIN pg_attribute ON (attrelid, attnum) = (coalesce(adrelid, objid), coalesce(adnum, objsubid))
WHERE fate IN (${wanted.map((fate) => `'${fate}'`).join(", ")}) AND coalesce(attinhcount, 0) = 0
  AND (fate <> 'converted' OR classid = ANY ('{${BOUND.join()}}'::regclass[]))
  AND NOT EXISTS (SELECT FROM pg_constraint WHERE (tableoid, oid) = (classid, objid) AND coninhcount > 0)
  AND NOT EXISTS (SELECT FROM gone WHERE (class, id) = (classid, objid) AND part IN (0, objsubid)
    AND (fate <> 'late' OR changed.fate = 'late'))
  AND NOT EXISTS (
    SELECT FROM listed WHERE fate IN ('converted', 'released')
      AND ((class, id, part) = (classid, objid, objsubid) OR (id, part, fate) = (adrelid, adnum, 'released')))`;
  const hazard = (
    wanted: readonly Fate[],
    rest: Pick<LatentHazard, "message" | "isUncertain">,
  ): LatentHazard[] =>
    fates.some(({ fate }) => wanted.includes(fate))
      ? [
          {
            kind: "can-fail",
            advice: DEPENDANTS_ADVICE,
            sql: query(wanted),
            ...rest,
          },
        ]
      : [];
  return [
    ...hazard(["dropped", "late", "converted"], {
      message:
        "Fails, since objects that the models lack depend on what is dropped, made anew or converted.",
    }),
    ...hazard(["replaced"], {
      message:
        "Objects that the models lack depend on a view or sequence that changes. Fails if it must be dropped, as a view must whose columns change.",
      isUncertain: true,
    }),
  ];
}
