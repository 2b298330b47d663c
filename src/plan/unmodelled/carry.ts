// When an object is dropped and recreated, what the models don't know about it is read from the
// catalogs beforehand, as statements, which run on its replacement at the end of the transaction.
import { quotePath } from "../../schema/sql-quote";
import { type Id, successorId } from "../identity";
import type { DatabaseObject } from "../objects/database-object";
import { tableSql } from "../probes";
import { wantsNameOf } from "../renames";
import { arraySql, indented, safeguard } from "../safeguard";
import type { LatentHazard, Statement } from "../statement";
import { valuesSql } from "./address";
import { CARRIED_QUERIES, type CarriedQuery } from "./carried-queries";
import { definitionSql, HOSTS, membersSql } from "./members-query";
import { type PlannedObjects, type Rebuilt, REBUILT_COLUMNS, rebuiltRows } from "./rebuilt";

export interface Carrying {
  readonly note: readonly Statement[];
  readonly give: readonly Statement[];
}

/** `pairs` maps old objects' ids to their replacements. `setting` holds the saved statements. */
export function carrying(
  objects: PlannedObjects,
  pairs: ReadonlyMap<Id, DatabaseObject>,
  setting: string,
): Carrying {
  const rows = rebuiltRows(objects, pairs);
  if (rows.length === 0) return { note: [], give: [] };
  const hasHosts = rows.some(isHost);
  // Definitions are printed and read back, which loses nothing only under these settings.
  const settings = hasHosts
    ? "  SET LOCAL extra_float_digits = 1;\n  SET LOCAL DateStyle = ISO;\n  SET LOCAL IntervalStyle = postgres;\n"
    : "";
  const note = safeguard(
    "Notes what the models lack, to keep it.",
    `BEGIN\n${settings}  PERFORM set_config('${setting}', (\n${indented(carriedSql(objects, rows), 2)}\n  )::text, true);\nEND`,
    hasHosts ? { latentHazards: [membersHazard(objects, rows)] } : {},
  );
  return { note: [note], give: [give(`current_setting('${setting}')::jsonb`)] };
}

/** Like `carrying`, in one statement, for when the old object and its replacement both exist. */
export function carryingAtOnce(
  objects: PlannedObjects,
  pairs: ReadonlyMap<Id, DatabaseObject>,
): Statement[] {
  const rows = rebuiltRows(objects, pairs);
  return rows.length === 0
    ? []
    : [give(`(\n${indented(carriedSql(objects, rows, false), 2)}\n  )`)];
}

function isHost({ label, isReplaced }: Rebuilt): boolean {
  return !isReplaced && HOSTS.includes(label);
}

function isFor({ labels, isReset }: CarriedQuery, { label, isReplaced }: Rebuilt): boolean {
  return labels.includes(label) && (isReset === true || !isReplaced);
}

function rebuiltSql(rows: readonly Rebuilt[], more = ""): string {
  return `WITH RECURSIVE rebuilt (${REBUILT_COLUMNS}) AS (${valuesSql(rows.map(({ values }) => values))}${more}\n)`;
}

/** A column is also made anew in the partitions and children that the models lack. */
function inheritedSql({ change }: PlannedObjects, rows: readonly Rebuilt[]): string {
  if (!rows.some(({ label, isReplaced }) => label === "COLUMN" && !isReplaced)) return "";
  const children = [...change.before.tables.values()]
    .filter(({ partitionOf, inherits }) => partitionOf ?? inherits)
    .map(tableSql);
  return `
  UNION SELECT class, inhrelid, field, target, inhrelid::regclass::text, parent, array_remove(modelled, 'COMMENT'), columns, stays
  FROM rebuilt JOIN pg_inherits ON inhparent = id
  WHERE field IS NOT NULL AND inhrelid <> ALL (${arraySql(children, "regclass")})`;
}

/** The child tables that are dropped for good. Nothing of theirs needs to be carried. */
export function goingTables({ change, before, after }: PlannedObjects): string[] {
  return [...change.before.tables].flatMap(([id, { partitionOf, inherits }]) => {
    const path = before.get(id)?.catalogName?.path;
    return path && (partitionOf ?? inherits) && !after.has(id) ? quotePath(path) : [];
  });
}

/**
 * Names that mean another object after the migration, or none although the object stays. A column's
 * name counts only if it is reused: otherwise SQL that uses it fails, and an unrelated use is safe.
 */
function changedNames({ before, after }: PlannedObjects): string[] {
  const isWanted = wantsNameOf(after.values());
  return [...before.values()].flatMap((object) => {
    const { id, kind, catalogName } = object;
    if (!catalogName || !(catalogName.isQueried || kind === "type" || kind === "owned-sequence"))
      return [];
    const later = after.get(successorId(id))?.catalogName?.path;
    const changes = later ? quotePath(later) !== quotePath(catalogName.path) : isWanted(object);
    // Without the column, its table's name would mean the whole row.
    const isTaken =
      isWanted(object) ||
      before.get(object.owner ?? id)?.catalogName?.path.name === catalogName.path.name;
    return changes && (catalogName.label !== "COLUMN" || isTaken) ? catalogName.path.name : [];
  });
}

function objectsSql(objects: PlannedObjects, hasHosts: boolean): string {
  const own = "SELECT class, id, field, target, name, parent, modelled FROM rebuilt";
  if (!hasHosts) return `objects AS (${own})`;
  return `${membersSql("rebuilt WHERE NOT stays", goingTables(objects))}, definitions AS (
  SELECT class, id, description AS target, ${indented(definitionSql(changedNames(objects))).trimStart()} AS sql
  FROM members
), objects AS (
  ${own}
  UNION ALL SELECT class, id, NULL, concat(
    CASE WHEN type ~ 'constraint' THEN 'CONSTRAINT' ELSE upper(split_part(type, ' ', 1)) END, ' ',
    CASE type WHEN 'domain constraint' THEN format('%I ON DOMAIN %s', name, host::regtype) ELSE (pg_identify_object(class, id, 0)).identity END),
    quote_ident(name), host::regclass::text, '{}'
  FROM members
)`;
}

/** A query for the statements, as a JSON array. With `mayStay`, old objects may still exist. */
function carriedSql(objects: PlannedObjects, rows: readonly Rebuilt[], mayStay = true): string {
  const queries = CARRIED_QUERIES.filter((query) => rows.some((row) => isFor(query, row)));
  const selects = queries.map((query, step) => {
    const { labels, from, isReset, isOfColumn } = query;
    const own = `target ~ '^(${labels.join("|")}) '${isReset ? "" : " AND NOT stays"}`;
    const source = rows.every((row) => isFor(query, row))
      ? from
      : from.replace(/^rebuilt/, `(SELECT * FROM rebuilt WHERE ${own}) AS rebuilt`);
    // A dropped column is always gone, though its table's OID stays, so no OID is checked.
    const id =
      isReset || !mayStay ? "NULL::oid" : isOfColumn ? "CASE WHEN field IS NULL THEN id END" : "id";
    const column = isOfColumn ? "name, column_name::text" : "NULL, NULL";
    return `SELECT ${step}, target, class::oid, ${id}, ${column}, sql\nFROM ${source}`;
  });
  const hasHosts = rows.some(isHost);
  const readsObjects = queries.some(({ from }) => /^(objects|definitions)/.test(from));
  return `${rebuiltSql(rows, inheritedSql(objects, rows))}${readsObjects ? `, ${objectsSql(objects, hasHosts)}` : ""}
SELECT coalesce(jsonb_agg(carried ORDER BY step), '[]') FROM (
${indented(selects.join("\nUNION ALL "))}
) AS carried (step, target, class, id, relation, field, sql)`;
}

function give(carried: string): Statement {
  return safeguard(
    "Puts back what the models lack.",
    `DECLARE
  one record;
BEGIN
  FOR one IN SELECT * FROM jsonb_to_recordset(${carried})
    AS (target text, class oid, id oid, relation regclass, field name, sql text)
  LOOP
    -- An object that was replaced in place has lost nothing, and a column that is gone needs nothing.
    CONTINUE WHEN pg_describe_object(one.class, one.id, 0) IS NOT NULL OR one.field IS NOT NULL
      AND NOT EXISTS (SELECT FROM pg_attribute WHERE (attrelid, attname) = (one.relation, one.field));
    IF one.sql IS NULL THEN
      RAISE EXCEPTION '% is not in the models, and cannot be carried through this change', one.target
        USING HINT = '${WAY_OUT}';
    END IF;
    BEGIN
      EXECUTE one.sql;
    EXCEPTION WHEN OTHERS THEN
      RAISE EXCEPTION 'what the models lack of % cannot be carried through this change: %', one.target, SQLERRM
        USING ERRCODE = SQLSTATE, DETAIL = one.sql, HINT = '${WAY_OUT}';
    END;
  END LOOP;
END`,
  );
}

const WAY_OUT = "Remove it with SQL, migrate again, and then put it back in a SQL migration.";

function membersHazard(objects: PlannedObjects, rows: readonly Rebuilt[]): LatentHazard {
  const hosts = rows.filter(isHost);
  return {
    kind: "can-fail",
    message:
      "Objects that the models lack are on something that is made anew. They are made again too, which fails if one no longer fits or uses a name that changes.",
    advice: "Add them to the models, or give the new names, in a migration before this one.",
    isUncertain: true,
    sql: `${rebuiltSql(hosts)}, ${membersSql("rebuilt", goingTables(objects))}
SELECT description AS name FROM members
UNION ALL SELECT format('the option %s of %s', option_name, pg_describe_object(class, id, 0))
FROM rebuilt JOIN pg_class ON oid = id, pg_options_to_table(reloptions)
WHERE relkind IN ('v', 'm') AND (relkind = 'v') <> (target LIKE 'VIEW %') AND option_name <> ALL (modelled)`,
  };
}
