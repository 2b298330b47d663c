// Spare columns hold the new values of a key and its referrers, beside the old values.
import { baseType } from "../schema/casts";
import { hashedName } from "../schema/generated-names";
import { sqlNameOf } from "../schema/names";
import { quoteName } from "../schema/sql-quote";
import { typeSql } from "../schema/sql-text";
import type { Change } from "./change";
import { columnLabel } from "./hazards";
import type { Id } from "./identity";
import { statement } from "./objects/database-object";
import { tableSql } from "./probes";
import { type KeyReference } from "./referrers";
import type { Column } from "./side";
import type { Statement } from "./statement";

function referencesOf({ referrers: { moved, fixed } }: Change): KeyReference[] {
  return [...moved.values(), ...fixed.values()].flat();
}

/** The columns that must keep their old values until all the new ones are looked up. */
export function tiedColumns(change: Change): Set<Id> {
  return new Set(
    referencesOf(change).flatMap(({ pairs }) => pairs.flatMap(({ column, key }) => [column, key])),
  );
}

/** The converted keys that are referred to, and the columns that refer to them. */
export function columnsWithSpares(change: Change): Column[] {
  const keys = referencesOf(change).flatMap(({ pairs }) => pairs.map(({ key }) => key));
  const ids = [...keys.filter((id) => change.hintOf(id)?.using), ...change.referrers.moved.keys()];
  return [...new Set(ids)].flatMap((id) => change.after.columns.get(id) ?? []);
}

export function spareOf({ id, field }: Column): string {
  return quoteName(hashedName(`new_${sqlNameOf(field)}`, id));
}

/** The base type, without a domain's constraints, since a spare column starts out null. */
export function spareType({ after: { schema } }: Change, { field }: Column): string {
  return typeSql(baseType(field.type, schema), schema);
}

export function nameOf({ field }: Column): string {
  return quoteName(sqlNameOf(field));
}

export function labelOf({ table, field }: Column): string {
  return columnLabel(table, field);
}

export function onColumn(
  { table, field }: Column,
  sql: string,
  rest: Partial<Statement> = {},
): Statement {
  return statement(sql, { subject: { table: table.name, field: field.name }, ...rest });
}

export function dropSpares(change: Change): Statement[] {
  return columnsWithSpares(change).map((column) =>
    onColumn(column, `ALTER TABLE ${tableSql(column.table)} DROP COLUMN ${spareOf(column)}`),
  );
}
