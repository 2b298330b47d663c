// A hint or a default is computed under fixed settings, which may differ from its author's. Where a
// setting decides the values, a hazard states what the plan assumes.
import { baseType, isOneOf, TEXT_TYPES } from "../schema/casts";
import type { ColumnType } from "../schema/column-type";
import type { Expression } from "../schema/expression";
import { expressionSql } from "../schema/sql-text";
import { sqlTokens } from "../schema/sql-tokens";
import { DEFAULT_TIME_ZONE, isTemporal, isZoned } from "../schema/time-zones";
import type { Change } from "./change";
import { canFail, columnLabel } from "./hazards";
import { hintColumns } from "./hint-sql";
import type { Column } from "./side";
import type { Hazard } from "./statement";

const ZONED_WORD =
  /^(now|current_time(stamp)?|(clock|statement|transaction|to)_timestamp|time(stamp)?tz)$/;
const LOCAL_WORD = /^(current_date|localtime(stamp)?)$/;

interface Ingredients {
  readonly target: ColumnType;
  readonly sources: readonly ColumnType[];
  readonly words: readonly string[];
}

function ingredientsOf(change: Change, column: Column, expression: Expression): Ingredients {
  const { before, after, hinted } = change;
  const sources = hintColumns(change, column, expression).flatMap((id) => {
    // A backfill sees the converted values, and a :using the old ones.
    const sides =
      expression === change.hintOf(column.id)?.using ? [before, after] : [after, before];
    const side = sides.find(({ columns }) => columns.has(id));
    const source = side?.columns.get(id);
    return side && source ? baseType(source.field.type, side.schema) : [];
  });
  const words = sqlTokens(expressionSql(expression, hinted.schema)).map(({ value }) => value);
  return { target: baseType(column.field.type, after.schema), sources, words };
}

/** For the values that a backfill, or the default of a new column, gives to the existing rows. */
export function fillZoneHazards(change: Change, column: Column, expression: Expression): Hazard[] {
  const { target, sources, words } = ingredientsOf(change, column, expression);
  const isLocal = (type: ColumnType): boolean =>
    !isZoned(type) && (isTemporal(type) || isOneOf(type, TEXT_TYPES));
  const hasZoned = sources.some(isZoned) || words.some((word) => ZONED_WORD.test(word));
  const crosses = isZoned(target) ? sources.some(isLocal) : hasZoned && isLocal(target);
  if (!crosses && !words.some((word) => LOCAL_WORD.test(word))) return [];
  const zone = change.hintOf(column.id)?.timeZone;
  const label = columnLabel(column.table, column.field);
  return [
    {
      kind: "assumes-time-zone",
      message: `Fills ${label} by local times in ${zone ?? DEFAULT_TIME_ZONE}.`,
      ...(zone === undefined && {
        advice: 'For another zone, give it :migrate {:backfill … :time-zone "Europe/Berlin"}.',
      }),
    },
  ];
}

/** For a hint that casts text to a date, where no guard checks the order of day and month. */
export function dateOrderHazards(change: Change, column: Column, expression: Expression): Hazard[] {
  const { target, sources, words } = ingredientsOf(change, column, expression);
  const hasFormat = words.includes("to_date") || words.includes("to_timestamp");
  const isDate = isTemporal(target) && !isOneOf(target, ["time", "timetz"]);
  if (hasFormat || !isDate || !sources.some((type) => isOneOf(type, TEXT_TYPES))) return [];
  return [
    canFail(
      `Reads a date such as 01/02/2024 for ${columnLabel(column.table, column.field)} with the month first.`,
      'Give the order, as in [:to_date :text "DD/MM/YYYY"].',
    ),
  ];
}
