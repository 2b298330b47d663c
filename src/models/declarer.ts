import type { Name } from "../schema/names";
import type { Schema, Table } from "../schema/schema";
import { ancestorsOf } from "../schema/table-parts";

/** The nearest table that declares a field which `table` has: itself, or one that it inherits from. */
export function declarerOf(schema: Schema, table: Table, field: Name): Table {
  const declares = ({ fields }: Table): boolean => fields.some(({ name }) => name === field);
  return declares(table) ? table : (ancestorsOf(schema, table).findLast(declares) ?? table);
}
