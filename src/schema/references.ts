import type { ForeignKeyConstraint, Table } from "./schema";

export type ForeignKey = Pick<ForeignKeyConstraint, "fields" | "references">;

/** The fields and targets of a table's own foreign keys, declared by fields or by constraints. */
export function foreignKeysOf(table: Table): ForeignKey[] {
  return [
    ...table.fields.flatMap(({ name, foreignKey: key }) =>
      key ? { fields: [name], references: { table: key.table, fields: [key.field] } } : [],
    ),
    ...table.constraints.filter((constraint) => constraint.kind === "foreign-key"),
  ];
}
