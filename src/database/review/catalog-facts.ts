import type { ObjectKind } from "../../schema/kinds";
import type { Session } from "../connection/session";
import type { AddressKindOf } from "../introspection/object-address";

/** Each object of a database, such as `column book.title`, with its definition. */
export type Facts = ReadonlyMap<string, string>;

// Definitions as PostgreSQL prints them, so that a comparison does not depend on our own code. The
// order of columns is left out: an added column can only go last.
const FACTS_BY_KIND: Readonly<Record<AddressKindOf<ObjectKind>, string>> = {
  schema: `
  SELECT 'schema ' || nspname, '', 'pg_namespace', oid, 0 FROM own WHERE nspname <> 'public'`,
  extension: `
  SELECT 'extension ' || extname, 'in ' || extnamespace::regnamespace, NULL, oid, 0
  FROM pg_extension WHERE extname <> 'plpgsql'`,
  server: `
  SELECT 'server ' || srvname, concat_ws(' ', fdwname, sorted(srvoptions)), NULL, s.oid, 0
  FROM pg_foreign_server s JOIN pg_foreign_data_wrapper w ON w.oid = srvfdw`,
  relation: `
  SELECT CASE WHEN relkind IN ('v', 'm') THEN 'view ' ELSE 'table ' END || name,
    concat_ws(' ', CASE relkind WHEN 'm' THEN 'materialized' WHEN 'f' THEN 'foreign' END,
      CASE relpersistence WHEN 'u' THEN 'unlogged' END, 'with ' || sorted(reloptions),
      'partition by ' || pg_get_partkeydef(oid), pg_get_expr(relpartbound, oid),
      (SELECT 'of ' || string_agg(inhparent::regclass::text, ', ' ORDER BY inhparent::regclass::text)
       FROM pg_inherits WHERE inhrelid = relation.oid),
      (SELECT sorted(ftoptions) FROM pg_foreign_table WHERE ftrelid = relation.oid),
      CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) END), 'pg_class', oid, 0
  FROM relation WHERE relkind IN ('r', 'p', 'f', 'v', 'm')`,
  column: `
  SELECT 'column ' || name || '.' || quote_ident(attname),
    concat_ws(' ', format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN 'not null' END,
      CASE WHEN attcollation <> typcollation THEN 'collate ' || attcollation::regcollation END,
      CASE attidentity WHEN 'a' THEN 'identity always' WHEN 'd' THEN 'identity by default' END,
      CASE attgenerated WHEN '' THEN 'default ' ELSE 'generated as ' END || pg_get_expr(adbin, adrelid),
      sorted(attfdwoptions)), 'pg_class', relation.oid, attnum
  FROM relation JOIN pg_attribute ON attrelid = relation.oid JOIN pg_type t ON t.oid = atttypid
  LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE relkind IN ('r', 'p', 'f') AND attnum > 0 AND NOT attisdropped`,
  constraint: `
  SELECT 'constraint ' || conname || ' of ' || name, pg_get_constraintdef(k.oid), 'pg_constraint', k.oid, 0
  FROM relation JOIN pg_constraint k ON conrelid = relation.oid
  WHERE contype NOT IN ('n', 't') AND conparentid = 0`,
  index: `
  SELECT 'index ' || name, pg_get_indexdef(oid) || CASE WHEN indisvalid THEN '' ELSE ' invalid' END,
    'pg_class', oid, 0
  FROM relation JOIN pg_index ON indexrelid = oid
  WHERE NOT relispartition
    AND oid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x'))`,
  sequence: `
  SELECT 'sequence ' || name,
    concat_ws(' ', seqtypid::regtype, 'start', seqstart, 'by', seqincrement, 'from', seqmin,
      'to', seqmax, 'cache', seqcache, CASE WHEN seqcycle THEN 'cycle' END), 'pg_class', oid, 0
  FROM relation JOIN pg_sequence ON seqrelid = oid`,
  type: `
  SELECT 'type ' || t.oid::regtype,
    concat_ws(' ', CASE typtype WHEN 'd' THEN format_type(typbasetype, typtypmod) END,
      CASE WHEN typnotnull THEN 'not null' END, 'default ' || pg_get_expr(typdefaultbin, 0),
      (SELECT array_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid),
      (SELECT string_agg(conname || ' ' || pg_get_constraintdef(oid), ' ' ORDER BY conname)
       FROM pg_constraint WHERE contypid = t.oid AND contype = 'c')), 'pg_type', t.oid, 0
  FROM pg_type t
  WHERE typnamespace IN (SELECT oid FROM own) AND t.oid NOT IN (SELECT objid FROM of_extension)
    AND (typtype IN ('e', 'd', 'r') OR typrelid IN (SELECT oid FROM relation WHERE relkind = 'c'))`,
  function: `
  SELECT 'function ' || oid::regprocedure,
    CASE WHEN prokind = 'a' THEN 'aggregate' ELSE pg_get_functiondef(oid) END, 'pg_proc', oid, 0
  FROM pg_proc
  WHERE pronamespace IN (SELECT oid FROM own) AND oid NOT IN (SELECT objid FROM of_extension)`,
  trigger: `
  SELECT 'trigger ' || tgname || ' of ' || name, pg_get_triggerdef(g.oid), 'pg_trigger', g.oid, 0
  FROM relation JOIN pg_trigger g ON tgrelid = relation.oid WHERE NOT tgisinternal AND tgparentid = 0`,
};

const FACTS = `
WITH own AS (
  SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'
), of_extension AS (
  SELECT objid FROM pg_depend WHERE deptype = 'e'
), relation AS (
  SELECT c.*, c.oid::regclass::text AS name FROM pg_class c
  WHERE relnamespace IN (SELECT oid FROM own) AND c.oid NOT IN (SELECT objid FROM of_extension)
    AND NOT starts_with(relname, $1)
), facts (object, definition, catalog, id, part) AS (
  ${Object.values(FACTS_BY_KIND).join("\n  UNION ALL")}
)
SELECT object, concat_ws(' -- ', btrim(regexp_replace(definition, '\\s+', ' ', 'g')), description) AS definition
FROM facts LEFT JOIN pg_description
  ON classoid = catalog::regclass AND objoid = id AND objsubid = part
ORDER BY object COLLATE "C"`.replace(
  // Options are a set, which PostgreSQL keeps in the order of their last change.
  /sorted\((\w+)\)/g,
  "(SELECT string_agg(item, ', ' ORDER BY item) FROM unnest($1) AS item)",
);

/** Leaves out the migrations table, with its sequence and indexes. */
export async function readFacts(session: Session, migrationsTable: string): Promise<Facts> {
  const rows = await session.query<{ object: string; definition: string }>(FACTS, [
    migrationsTable,
  ]);
  return new Map(rows.map(({ object, definition }) => [object, definition]));
}

export interface FactDifference {
  readonly object: string;
  readonly found?: string;
  readonly expected?: string;
}

export function compareFacts(found: Facts, expected: Facts): FactDifference[] {
  return [...new Set([...expected.keys(), ...found.keys()])]
    .map((object) => ({ object, found: found.get(object), expected: expected.get(object) }))
    .filter((difference) => difference.found !== difference.expected);
}

export function describeDifference({ object, found, expected }: FactDifference): string {
  if (found === undefined) return `${object} is missing`;
  if (expected === undefined) return `${object} should not be there`;
  return `${object} is "${found}" instead of "${expected}"`;
}
