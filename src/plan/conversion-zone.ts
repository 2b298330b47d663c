// The time zone in which a column's values are converted, and how a plan says so.
import { baseType } from "../schema/casts";
import { DEFAULT_TIME_ZONE, dependsOnZone, isZoned } from "../schema/time-zones";
import type { Change } from "./change";
import { columnLabel } from "./hazards";
import { tableSql } from "./probes";
import { safeguard } from "./safeguard";
import { SESSION_ZONE } from "./session-settings";
import type { Column } from "./side";
import type { Hazard, Statement } from "./statement";
import { raise } from "./stop";

/**
 * Undefined if the zone makes no difference. A migration that names no zone dates from when the
 * session's zone was used, and may have run in it, so only that zone can revert it.
 */
export function zoneOf(change: Change, column: Column): string | undefined {
  const hint = change.hintOf(column.id);
  if (hint?.timeZone !== undefined) return hint.timeZone;
  const old = change.before.columns.get(column.id) ?? column;
  const from = baseType(old.field.type, change.before.schema);
  const to = baseType(column.field.type, change.after.schema);
  const hasExpression = hint?.using !== undefined;
  return dependsOnZone(from, to, hasExpression) ? SESSION_ZONE : undefined;
}

export function zoneHazards(change: Change, column: Column): Hazard[] {
  const zone = zoneOf(change, column);
  if (zone === undefined) return [];
  const { table, field } = column;
  const label = columnLabel(table, field);
  const getsZone = isZoned(baseType(field.type, change.after.schema));
  const message = change.hintOf(column.id)?.using
    ? `The expression for ${label} works with local times in ${zone}.`
    : getsZone
      ? `Reads the values of ${label} as local times in ${zone}.`
      : `Turns the values of ${label} into local times in ${zone}.`;
  const advice = 'If they are of another zone, name it with :migrate {:time-zone "Europe/Berlin"}.';
  const isOpen = zone === SESSION_ZONE || zone === DEFAULT_TIME_ZONE;
  return [{ kind: "assumes-time-zone", message, ...(isOpen && { advice }) }];
}

/** Only the database can tell which zone the session has. */
export function sessionZoneNotice({ table, field }: Column): Statement {
  const text = `${columnLabel(table, field)} is converted in ${SESSION_ZONE}, since the migration names none: `;
  const body = `BEGIN
  IF EXISTS (SELECT FROM ${tableSql(table)}) THEN
    ${raise("NOTICE", text, { sql: "current_setting('TimeZone')" })}
  END IF;
END`;
  const subject = { table: table.name, field: field.name };
  return safeguard("Names the session's time zone.", body, { subject });
}
