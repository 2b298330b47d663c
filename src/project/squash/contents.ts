// A symbolic model of a database's contents: each value is a hash of how it was computed from the
// initial values. Equal hashes mean equal values, whatever the rows are.
import { randomUUID } from "node:crypto";
import { checksumOf } from "../../database/sql/checksum";
import type { Name } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { fieldsOf } from "../../schema/table-parts";

export type Value = string;

export interface Rows {
  /** Without the generated ones, which follow from the others. */
  readonly columns: ReadonlyMap<Name, Value>;
  /** How many updates have changed the rows' physical order, in which a sequence numbers them. */
  readonly updates: number;
}

export interface Contents {
  /** Only the tables that were there at first have rows. */
  readonly tables: ReadonlyMap<Name, Rows>;
  /** Each sequence's position, by its name in SQL. An unchanged one is left out. */
  readonly positions: ReadonlyMap<string, Value>;
  /** The rows of each materialized view. */
  readonly views: ReadonlyMap<Name, Value>;
  /** A hash of each constraint with a value that was checked against it, and the column's name. */
  readonly checked: ReadonlyMap<Value, string>;
}

export const NULL: Value = "null";

export function computed(...from: unknown[]): Value {
  return checksumOf(JSON.stringify(from));
}

/** Equals no other value. */
export function unknown(): Value {
  return randomUUID();
}

export function originalContents(schema: Schema): Contents {
  const tables = [...schema.tables.values()].map((table): [Name, Rows] => {
    const columns = fieldsOf(schema, table)
      .filter(({ generated }) => !generated)
      .map(({ name }): [Name, Value] => [name, `${table.name} ${name}`]);
    return [table.name, { columns: new Map(columns), updates: 0 }];
  });
  const views = [...schema.views.values()].filter(({ materialized }) => materialized);
  return {
    tables: new Map(tables),
    positions: new Map(),
    views: new Map(views.map(({ name }) => [name, name])),
    checked: new Map(),
  };
}
