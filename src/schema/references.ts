import type { ForeignKeyConstraint, Table } from "./schema";

export type ForeignKey = Pick<ForeignKeyConstraint, "fields" | "references">;

export interface DeclaredForeignKey extends Omit<ForeignKeyConstraint, "kind"> {
  /** `name` is that of this field or constraint. */
  readonly declaredBy: "field" | "constraint";
}

/** A table's own foreign keys, whether its fields or its constraints declare them. */
export function foreignKeysOf(table: Table): DeclaredForeignKey[] {
  const keys: DeclaredForeignKey[] = [];
  for (const { name, foreignKey, onDelete, onUpdate, derivedFrom } of table.fields) {
    if (!foreignKey) continue;
    const references = { table: foreignKey.table, fields: [foreignKey.field] };
    const key = { name, fields: [name], references, onDelete, onUpdate, derivedFrom };
    keys.push({ ...key, declaredBy: "field" });
  }
  for (const constraint of table.constraints) {
    if (constraint.kind === "foreign-key") keys.push({ ...constraint, declaredBy: "constraint" });
  }
  return keys;
}
