// A key's `:using` may give any values, even random ones, so it runs once, into a spare column. The
// columns that refer to the key look up their new values there, by the old ones. Only then is each
// converted, from its own spare column. This needs no privilege beyond owning the tables.
import { type Expression, mapExpression, partsOf } from "../schema/expression";
import type { Change } from "./change";
import { zoneOf } from "./conversion-zone";
import { hintSql } from "./hint-sql";
import type { Id } from "./identity";
import { demandSameParent, type Lookup, lookUp, refuseRest } from "./key-lookups";
import type { Build } from "./objects/database-object";
import { tableSql } from "./probes";
import { tablesQueriedBy } from "./run-time";
import { inTimeZone } from "./session-settings";
import type { Column } from "./side";
import { columnsWithSpares, labelOf, nameOf, onColumn, spareOf, spareType } from "./spare-columns";
import type { Statement } from "./statement";

export function fillSpares(change: Change, build: Build): Statement[] {
  const { after, referrers } = change;
  const columns = columnsWithSpares(change);
  const hasSpare = new Set(columns.map(({ id }) => id));
  const linksOf = (column: Column): Lookup[] =>
    [...new Set(referrers.moved.get(column.id) ?? referrers.fixed.get(column.id))].flatMap(
      (reference) => {
        const [table, target] = [
          after.tables.get(reference.table),
          after.tables.get(reference.target),
        ];
        return reference.pairs.flatMap((pair) => {
          const key =
            pair.column === column.id && hasSpare.has(pair.key) && after.columns.get(pair.key);
          return key && table && target ? { reference, column, key, table, target } : [];
        });
      },
    );

  const statements = columns.map((column) =>
    onColumn(
      column,
      `ALTER TABLE ${tableSql(column.table)} ADD COLUMN ${spareOf(column)} ${spareType(change, column)}`,
    ),
  );
  const checked: Lookup[] = [];
  /** For each filled column, the expressions that its values come from. */
  const origins = new Map<Id, string[]>();
  for (const column of keysFirst(change, columns, linksOf)) {
    const using = change.hintOf(column.id)?.using;
    const links = linksOf(column);
    const ready = links.filter(({ key }) => origins.has(key.id));
    const inherited = ready.flatMap(({ key }) => origins.get(key.id) ?? []);
    const own = using && fingerprint(change, column, using);
    // The key's own expression, run again on a child, need not give what it gave on the key.
    if (using && own && !inherited.includes(own)) {
      statements.push(...compute(change, column, using, build));
      checked.push(...links.filter(({ reference }) => reference.isKept));
      origins.set(column.id, [own, ...inherited]);
    } else {
      statements.push(
        ...ready.map((link) => lookUp(change, link)),
        ...(using ? computeRest(change, column, using, build) : refuseRest(change, ready)),
      );
      checked.push(...links);
      origins.set(column.id, inherited);
    }
  }
  const fixed = [...referrers.fixed.keys()].filter((id) => !build.creates(id));
  checked.push(...fixed.flatMap((id) => after.columns.get(id) ?? []).flatMap(linksOf));
  return [...statements, ...checked.map((link) => demandSameParent(change, link))];
}

/** Orders keys before their referrers. In a cycle, a column with a `:using` goes first. */
function keysFirst(
  change: Change,
  columns: readonly Column[],
  linksOf: (column: Column) => Lookup[],
): Column[] {
  const ordered: Column[] = [];
  const keysOf = (column: Column): Column[] =>
    linksOf(column)
      .map(({ key }) => key)
      .filter((key) => key !== column);
  const isDone = (column: Column): boolean => ordered.includes(column);
  for (;;) {
    const left = columns.filter((column) => !isDone(column));
    const next =
      left.find((column) => keysOf(column).every(isDone)) ??
      left.find((column) => keysOf(column).some(isDone)) ??
      left.find(({ id }) => change.hintOf(id)?.using);
    if (!next) return ordered;
    ordered.push(next);
  }
}

/** Equal for two columns that apply the same expression, each to itself. */
function fingerprint({ hinted }: Change, { id }: Column, using: Expression): string {
  const name = hinted.columns.get(id)?.field.name;
  return JSON.stringify(
    mapExpression(using, (part) =>
      part.kind === "column" && part.name === name ? { kind: "column", name: "" } : part,
    ),
  );
}

function compute(
  change: Change,
  column: Column,
  using: Expression,
  { locate }: Build,
): Statement[] {
  const clause = `ALTER COLUMN ${spareOf(column)} TYPE ${spareType(change, column)}`;
  const sql = `ALTER TABLE ${tableSql(column.table)} ${clause} USING ${hintSql(change, column, using, locate)}`;
  const failure = `The values of ${labelOf(column)} could not be converted.`;
  return inTimeZone(zoneOf(change, column), [
    onColumn(column, sql, { queries: tablesQueriedBy(change, using), failure }),
  ]);
}

/** The rows without a parent get the expression, once for each value where it reads no other. */
function computeRest(
  change: Change,
  column: Column,
  using: Expression,
  { locate }: Build,
): Statement[] {
  const [table, name, spare] = [tableSql(column.table), nameOf(column), spareOf(column)];
  const value = hintSql(change, column, using, locate);
  const own = change.hinted.columns.get(column.id)?.field.name;
  const readsOthers = partsOf(using).some(
    (part) => part.kind === "raw" || (part.kind === "column" && part.name !== own),
  );
  const isLeft = `${spare} IS NULL AND ${name} IS NOT NULL`;
  const values = `SELECT ${name}, ${value} AS ${spare} FROM (SELECT DISTINCT ${name} FROM ${table} WHERE ${isLeft}) AS left_over`;
  const sql =
    readsOthers || using.kind === "string" || using.kind === "null"
      ? `UPDATE ${table} SET ${spare} = ${value} WHERE ${isLeft}`
      : `WITH computed AS MATERIALIZED (${values})\nUPDATE ${table} AS child SET ${spare} = computed.${spare} ` +
        `FROM computed WHERE computed.${name} = child.${name} AND child.${spare} IS NULL`;
  const failure = `The values of ${labelOf(column)} could not be converted.`;
  return inTimeZone(zoneOf(change, column), [
    onColumn(column, sql, { updates: table, queries: tablesQueriedBy(change, using), failure }),
  ]);
}
