// Finds the unmodelled indexes, constraints, triggers and the like that PostgreSQL silently drops
// together with a view, a column or a domain.
import { quoteText } from "../../schema/sql-quote";
import { arraySql } from "../safeguard";

export const HOSTS = ["VIEW", "MATERIALIZED VIEW", "FOREIGN TABLE", "TABLE", "COLUMN", "DOMAIN"];

/**
 * Continues a WITH RECURSIVE after `source`, whose rows have a class, id, field and modelled. A
 * column is also looked for in the tables that inherit it, except those in `going`.
 */
export function membersSql(source: string, going: readonly string[]): string {
  const stays = going.length > 0 ? ` AND inhrelid <> ALL (${arraySql(going, "regclass")})` : "";
  return `hosts AS (
  SELECT class, id, field, modelled FROM ${source}
  UNION SELECT class, inhrelid, field, modelled
  FROM hosts JOIN pg_inherits ON inhparent = id WHERE field IS NOT NULL${stays}
), members AS (
  SELECT DISTINCT classid AS class, objid AS id, refobjid AS host, type, name,
    pg_describe_object(classid, objid, 0) AS description
  FROM hosts JOIN pg_depend d ON (refclassid, refobjid, deptype) = (class, id, 'a'),
    pg_identify_object_as_address(classid, objid, 0),
    coalesce(object_args[1], object_names[cardinality(object_names)]) AS name
  WHERE type <> 'default value' AND name <> ALL (modelled)
    AND (field IS NULL OR (id, refobjsubid, field) IN (SELECT attrelid, attnum, attname FROM pg_attribute WHERE attrelid = id))
    AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid) = (d.classid, d.objid) AND deptype IN ('i', 'P'))
    AND NOT EXISTS (SELECT FROM pg_constraint WHERE (tableoid, oid) = (classid, objid) AND (contype = 'n' OR coninhcount > 0))
)`;
}

/**
 * The SQL that recreates a member. It is null for an unsupported kind, and if the definition has
 * any of `changedNames`: that name would be missing by then, or mean something else.
 */
export function definitionSql(changedNames: readonly string[]): string {
  const definition = `CASE type
  WHEN 'index' THEN replace(pg_get_indexdef(id), ' ON ONLY ', ' ON ')
  WHEN 'trigger' THEN pg_get_triggerdef(id)
  WHEN 'rule' THEN pg_get_ruledef(id)
  WHEN 'statistics object' THEN pg_get_statisticsobjdef(id)
  WHEN 'table constraint' THEN format('ALTER TABLE %s ADD CONSTRAINT %I ', host::regclass, name) || pg_get_constraintdef(id)
  WHEN 'domain constraint' THEN format('ALTER DOMAIN %s ADD CONSTRAINT %I ', host::regtype, name) || pg_get_constraintdef(id)
END`;
  if (changedNames.length === 0) return definition;
  const pattern = quoteText(wordsPattern(changedNames));
  return `(SELECT sql FROM (SELECT ${definition}) AS definition (sql) WHERE sql !~ ${pattern})`;
}

/** A regular expression for any of the names, as a whole word in SQL that PostgreSQL prints. */
function wordsPattern(names: readonly string[]): string {
  const escaped = names.map((name) =>
    name.replaceAll('"', '""').replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"),
  );
  return `(^|[^[:alnum:]_])(${[...new Set(escaped)].join("|")})($|[^[:alnum:]_])`;
}
