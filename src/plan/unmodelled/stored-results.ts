// When a function's results change, unmodelled indexes that use it are rebuilt. An unmodelled
// generated column or a partition key cannot be, so it stops the migration.
import type { Id } from "../identity";
import { hasPagesSql, indented, safeguard } from "../safeguard";
import type { LatentHazard, Statement } from "../statement";
import { addressOf, valuesSql } from "./address";
import type { PlannedObjects } from "./rebuilt";

export interface StoredResults {
  readonly find: readonly Statement[];
  readonly rebuild: readonly Statement[];
}

const WAY_OUT =
  "Add the generated column and the functions that it calls to the models in a migration before this one, or drop it first. For a partition key, put the new body in a function of another name.";

export function storedResults(objects: PlannedObjects, changed: ReadonlySet<Id>): StoredResults {
  if (changed.size === 0) return { find: [], rebuild: [] };
  const { before } = objects;
  const ids = [...changed].flatMap((id) => {
    const object = before.get(id);
    return (object && addressOf(object, before)?.[1]) ?? [];
  });
  const users = usersSql(ids);
  const stale = staleSql(objects);
  const hazard: LatentHazard = {
    kind: "can-fail",
    message:
      "Fails, since these hold results of a function that changes, and cannot be computed anew.",
    advice: WAY_OUT,
    sql: `${users}\n${stale}`,
  };
  const find = safeguard(
    "Finds what stores the old results.",
    `DECLARE
  indexes oid[];
  first text;
BEGIN
${indented(users)}
  SELECT ARRAY(SELECT oid FROM pg_class WHERE relkind = 'i' AND oid IN (SELECT objid FROM users)), (
${indented(stale, 2)}
    ORDER BY name LIMIT 1)
  INTO indexes, first;
  IF first IS NOT NULL THEN
    RAISE EXCEPTION '% holds results of a function that changes, and cannot be computed anew', first
      USING HINT = '${WAY_OUT}';
  END IF;
  PERFORM set_config('tablewright.indexes', indexes::text, true);
END`,
    { latentHazards: [hazard] },
  );
  return { find: [find], rebuild: [REBUILD] };
}

/**
 * PostgreSQL does not track calls in a quoted body, so they are found by name. If the caller's own
 * schema has a function of that name, as in another tenant, only a qualified call counts.
 */
function usersSql(ids: readonly string[]): string {
  return `WITH RECURSIVE changed (id, word, home) AS (
  SELECT oid, proname, pronamespace FROM pg_proc WHERE oid IN (
    ${ids.join(",\n    ")})
  UNION SELECT oid, proname, pronamespace FROM changed JOIN pg_proc caller ON pronamespace <> 'pg_catalog'::regnamespace
  WHERE prosrc ~* ('(^|[^[:alnum:]_])' || regexp_replace(word, '[^[:alnum:]_]', '.', 'g') || '["[:space:]]*[(]')
    AND (pronamespace = home OR strpos(lower(concat(prosrc, proconfig)), lower((SELECT nspname FROM pg_namespace WHERE oid = home))) > 0
      OR NOT EXISTS (SELECT FROM pg_proc WHERE (proname, pronamespace) = (word, caller.pronamespace)))
    OR prosqlbody IS NOT NULL AND oid IN (SELECT objid FROM pg_depend WHERE refobjid = id)
), users AS (
  SELECT classid, objid FROM changed JOIN pg_depend ON (refclassid, refobjid) = ('pg_proc'::regclass, id)
  UNION SELECT d.classid, d.objid FROM users u JOIN pg_depend d ON (refclassid, refobjid) = (u.classid, u.objid)
  WHERE u.classid = 'pg_operator'::regclass
)`;
}

/** A table that never had rows has nothing stale. */
function staleSql({ change, before, after, dropped }: PlannedObjects): string {
  const staysGenerated = (id: Id): boolean =>
    !dropped.has(id) && change.after.columns.get(id)?.field.generated !== undefined;
  const handled = [
    ...[...change.before.columns.values()]
      .filter(({ id, field }) => field.generated && !staysGenerated(id))
      .map(({ id }) => id),
    ...[...change.before.tables.keys()].filter((id) => !after.has(id)),
  ].flatMap((id) => {
    const object = before.get(id);
    const address = object && addressOf(object, before);
    return address ? [address] : [];
  });
  const isUnhandled =
    handled.length === 0
      ? ""
      : `
  AND NOT EXISTS (SELECT FROM (${indented(valuesSql(handled)).trimStart()}
  ) AS modelled (class, id, field) WHERE id = c.oid AND (field IS NULL OR field = attname))`;
  return `SELECT coalesce('the ' || pg_describe_object(c.tableoid, c.oid, attnum), 'the partition key of ' || c.oid::regclass) AS name
FROM users LEFT JOIN pg_attrdef d ON (d.tableoid, d.oid) = (classid, objid)
LEFT JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
JOIN pg_class c ON c.oid = coalesce(adrelid, objid)
WHERE coalesce(attgenerated = 's' AND attinhcount = 0, relkind = 'p')
  AND (relkind = 'r' AND relhassubclass OR ${hasPagesSql("c.oid")})${isUnhandled}`;
}

/** Modelled indexes were dropped and recreated by now, so these OIDs match only unmodelled ones. */
const REBUILD = safeguard(
  "Rebuilds indexes that the models lack.",
  `DECLARE
  one regclass;
BEGIN
  FOR one IN SELECT oid FROM pg_class WHERE oid = ANY (current_setting('tablewright.indexes')::oid[]) LOOP
    EXECUTE format('REINDEX INDEX %s', one);
  END LOOP;
END`,
);
