// A plan must be right whether or not the database has a column's leftovers. So it ignores them,
// except where it adds or removes one: then they are written into the schemas for the planner.
import { hashedName } from "../schema/generated-names";
import {
  leftoverSequencePath,
  sequenceAt,
  sequenceKey,
  type Stated,
  withLeftoversStated,
} from "../schema/leftovers";
import { sqlNameOf, type SqlPath } from "../schema/names";
import type { Leftovers, Schema } from "../schema/schema";
import { quoteName, quotePath } from "../schema/sql-quote";
import { ownsSequence, isRequired } from "../schema/table-parts";
import type { Change } from "./change";
import { statement } from "./objects/database-object";
import { ownedBySql } from "./objects/sequence";
import { passValuesSql } from "./objects/sequence-sql";
import { tableSql } from "./probes";
import type { Column } from "./side";
import type { Statement } from "./statement";

export interface LeftoverChange {
  readonly from: Schema;
  readonly to: Schema;
  /** Statements that bring any database to the state that `from` describes. */
  readonly first: readonly Statement[];
  /** Statements for the end of the transaction. */
  readonly last: readonly Statement[];
}

interface ColumnChange {
  readonly from?: Stated;
  readonly to: Stated;
  readonly first: readonly string[];
  readonly last: readonly string[];
}

/** Undefined, unless the change touches a column with leftovers. */
export function leftoverChange(change: Change): LeftoverChange | undefined {
  const columns = [...change.after.columns.values()].flatMap((column) => {
    const old = change.before.columns.get(column.id);
    return column.field.leftovers || old?.field.leftovers ? columnChange(change, old, column) : [];
  });
  if (columns.length === 0) return undefined;
  return {
    from: withLeftoversStated(
      change.before.schema,
      columns.flatMap(({ from }) => from ?? []),
    ),
    to: withLeftoversStated(
      change.after.schema,
      columns.map(({ to }) => to),
    ),
    first: columns.flatMap(({ first }) => first.map((sql) => statement(sql))),
    last: columns.flatMap(({ last }) => last.map((sql) => statement(sql))),
  };
}

function columnChange(change: Change, old: Column | undefined, column: Column): ColumnChange {
  const { before, after } = change;
  const had = old?.field.leftovers?.possible ?? {};
  const has = column.field.leftovers?.possible ?? {};
  const begun = beginning(had, column.field.leftovers?.built ?? {});
  const path = leftoverSequencePath(after.schema, column);
  if (!old) return { to: { ...column, leftovers: begun, path }, first: [], last: [] };

  const oldPath = leftoverSequencePath(before.schema, old);
  const owns = had.sequence !== undefined && !sequenceAt(before.schema, oldPath);
  const declared = sequenceAt(after.schema, path);
  const isNeeded = owns && Boolean(ownsSequence(column.field) || declared || begun.numbers);
  const name = quoteName(sqlNameOf(old.field));
  const sequence = quotePath(oldPath);
  const first: string[] = [];
  const last: string[] = [];
  if (had.numbers && !has.numbers)
    first.push(`ALTER TABLE ${tableSql(old.table)} ALTER COLUMN ${name} DROP DEFAULT`);
  if (isNeeded) {
    first.push(
      `CREATE SEQUENCE IF NOT EXISTS ${sequence} AS ${had.sequence}`,
      ...ownedBySql(change, old.table, name, sequence, false),
    );
    if (declared) first.push(passValuesSql(sequence, {}, tableSql(old.table), name));
  } else if (owns && oldPath.name !== path.name) {
    // The same migration may take the old name, or free the new one.
    const aside = hashedName(path.name, column.id);
    const rename = (from: SqlPath, to: string): string =>
      `ALTER SEQUENCE IF EXISTS ${quotePath(from)} RENAME TO ${quoteName(to)}`;
    first.push(rename(oldPath, aside));
    last.push(rename({ ...path, name: aside }, path.name));
  }

  const key = declared?.name ?? sequenceKey(path);
  const ended: Leftovers = {
    sequence: isNeeded ? had.sequence : undefined,
    notNull: has.notNull || isRequired(column.table, column.field) ? undefined : had.notNull,
  };
  return {
    from: { ...old, leftovers: ended, path: oldPath, key },
    to: { ...column, leftovers: begun, path, key },
    first,
    last,
  };
}

/** The leftovers in `built` that the column did not have before. */
function beginning(had: Leftovers, built: Leftovers): Leftovers {
  const ifNew = <Key extends keyof Leftovers>(key: Key): Leftovers[Key] =>
    had[key] === built[key] ? undefined : built[key];
  const numbers = ifNew("numbers");
  return {
    sequence: numbers ? built.sequence : ifNew("sequence"),
    numbers,
    notNull: ifNew("notNull"),
    comment: ifNew("comment"),
  };
}
