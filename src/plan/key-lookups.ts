// The statements that copy a key's new values to a referencing column, and that check the result.
import { baseType, isOneOf, TEXT_TYPES } from "../schema/casts";
import { dottedName } from "../schema/names";
import type { Table } from "../schema/schema";
import { typeSql } from "../schema/sql-text";
import { isRequired } from "../schema/table-parts";
import type { Change } from "./change";
import { canFail } from "./hazards";
import { statement } from "./objects/database-object";
import { tableSql } from "./probes";
import { areComparable, type ColumnPair, isHalfRaw, type KeyReference } from "./referrers";
import { safeguard } from "./safeguard";
import type { Column, Side } from "./side";
import { labelOf, nameOf, spareOf } from "./spare-columns";
import type { Statement } from "./statement";
import { stopIfAny } from "./stop";
import { withoutSize } from "./value-conversion";

/** One column of a reference, with the key that it refers to. */
export interface Lookup {
  readonly reference: KeyReference;
  readonly column: Column;
  readonly key: Column;
  readonly table: Table;
  readonly target: Table;
}

/** A foreign key covers the partitions of its target, but not its inheritance children. */
function parentSql({ target }: Lookup): string {
  return `${target.partitionBy ? "" : "ONLY "}${tableSql(target)}`;
}

function meetAsText(side: Side, { isKept }: KeyReference, pair: ColumnPair): boolean {
  return !areComparable(side, pair) || (!isKept && isHalfRaw(side, pair));
}

function sameOldKey(change: Change, reference: KeyReference, pairs = reference.pairs): string {
  const { before, after } = change;
  const conditions = pairs.flatMap((pair) => {
    const [column, key] = [after.columns.get(pair.column), after.columns.get(pair.key)];
    const cast = meetAsText(before, reference, pair) ? "::text" : "";
    return column && key ? `parent.${nameOf(key)}${cast} = child.${nameOf(column)}${cast}` : [];
  });
  return conditions.join(" AND ");
}

function newKey({ after }: Change, { reference, column, key }: Lookup): string {
  const value = `parent.${spareOf(key)}`;
  if (!meetAsText(after, reference, { column: column.id, key: key.id })) return value;
  const type = withoutSize(baseType(column.field.type, after.schema));
  return isOneOf(type, TEXT_TYPES)
    ? `${value}::text`
    : `${value}::text::${typeSql(type, after.schema)}`;
}

function update({ reference, column, table, key }: Lookup, sql: string): Statement {
  return statement(`UPDATE ${tableSql(table)} AS child SET ${spareOf(column)} = ${sql}`, {
    subject: { table: table.name, field: column.field.name },
    updates: tableSql(table),
    queries: [reference.target],
    failure: `${labelOf(column)} could not be given the new values of ${labelOf(key)}.`,
  });
}

export function lookUp(change: Change, link: Lookup): Statement {
  const matches = sameOldKey(change, link.reference);
  return update(
    link,
    `${newKey(change, link)}\nFROM ${parentSql(link)} AS parent WHERE ${matches}`,
  );
}

/**
 * A row with a null in one column of a foreign key has no parent. Its other columns still follow,
 * where all the parents with their value agree on the new one.
 */
function lookUpPart(change: Change, link: Lookup): Statement[] {
  const { reference, column, key, table } = link;
  const others = reference.pairs
    .flatMap((pair) =>
      pair.column === column.id ? [] : (change.after.columns.get(pair.column) ?? []),
    )
    .filter(({ id, field }) => !isRequired(table, change.before.columns.get(id)?.field ?? field));
  if (others.length === 0) return [];
  const spare = spareOf(key);
  const agreed =
    `SELECT DISTINCT ${nameOf(key)}, ${spare} FROM ${parentSql(link)} WHERE ${nameOf(key)} IN ` +
    `(SELECT ${nameOf(key)} FROM ${parentSql(link)} GROUP BY 1 HAVING count(DISTINCT ${spare}) = 1)`;
  const conditions = [
    sameOldKey(change, reference, [{ column: column.id, key: key.id }]),
    `child.${spareOf(column)} IS NULL`,
    `num_nulls(${others.map((other) => `child.${nameOf(other)}`).join(", ")}) > 0`,
  ];
  return [
    update(
      link,
      `${newKey(change, link)}\nFROM (${agreed}) AS parent\nWHERE ${conditions.join(" AND ")}`,
    ),
  ];
}

export function refuseRest(change: Change, links: readonly Lookup[]): Statement[] {
  const [link] = links;
  if (!link) return [];
  const { column, key, target } = link;
  const hint = change.direction === "forward" ? ":using" : ":using-back";
  const left = `SELECT FROM ${tableSql(column.table)} AS child WHERE child.${nameOf(column)} IS NOT NULL AND child.${spareOf(column)} IS NULL`;
  const advice = `Change or delete those rows first, or give the field a ${hint} like that of the key.`;
  const message = `${labelOf(column)} holds a value for which ${labelOf(key)} has no new key. ${advice}`;
  const hazard = canFail(
    `${labelOf(column)} takes the new values of ${labelOf(key)}, and fails if a row points at no ${dottedName(target)}.`,
    advice,
  );
  return [
    ...links.flatMap((one) => lookUpPart(change, one)),
    safeguard("No value is left without a new key.", stopIfAny(left, message), {
      subject: { table: column.table.name, field: column.field.name },
      hazards: [hazard],
    }),
  ];
}

export function demandSameParent(change: Change, link: Lookup): Statement {
  const { reference, column, key, table } = link;
  const isFixed = change.referrers.fixed.has(column.id);
  const value = `child.${isFixed ? nameOf(column) : spareOf(column)}`;
  const strays =
    `SELECT FROM ${tableSql(table)} AS child JOIN ${parentSql(link)} AS parent ON ${sameOldKey(change, reference)}\n` +
    `    WHERE ${value} IS DISTINCT FROM ${newKey(change, link)}`;
  const wayOut = isFixed
    ? "It is generated or a partition key, and cannot follow. Change the keys in a SQL migration instead."
    : change.hintOf(column.id)?.using
      ? "Remove its own conversion, so that it follows the key."
      : "Give it the type of the key, and see that all the keys that it refers to convert alike.";
  const message = `${labelOf(column)} would no longer point at the same row of ${labelOf(key)}. ${wayOut}`;
  return safeguard("Each row keeps its parent.", stopIfAny(strays, message), {
    subject: { table: table.name, field: column.field.name },
    queries: [reference.target],
  });
}
