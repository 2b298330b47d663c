import { generatedName } from "./generated-names";
import { type Name, sqlNameOf } from "./names";
import type { Constraint, Field, Schema, Table } from "./schema";
import { hasOwnUnique, keyFieldsOf } from "./table-parts";

/** A constraint with its final name. `field` is the field whose options declare it, if any. */
export type TableConstraint = Constraint & { readonly sqlName: string; readonly field?: Name };

/** The table's own constraints, whether its fields or its `:constraints` declare them. */
export function constraintsOf(schema: Schema, table: Table): TableConstraint[] {
  const key = keyFieldsOf(table);
  const all: TableConstraint[] = [];
  if (key.length > 0) {
    const sqlName = generatedName(schema, table, undefined, "pkey");
    all.push({ kind: "primary-key", name: sqlName, sqlName, fields: key });
  }
  for (const field of table.fields) all.push(...constraintsOfField(schema, table, field));
  for (const constraint of table.constraints) {
    all.push({ ...constraint, sqlName: sqlNameOf(constraint) });
  }
  return all;
}

function constraintsOfField(schema: Schema, table: Table, field: Field): TableConstraint[] {
  const { foreignKey, onDelete, onUpdate, check } = field;
  const named = (
    suffix: "key" | "fkey" | "check",
  ): { name: Name; sqlName: string; field: Name } => {
    const sqlName = generatedName(schema, table, field, suffix);
    return { name: sqlName, sqlName, field: field.name };
  };
  const own: TableConstraint[] = [];
  if (hasOwnUnique(table, field))
    own.push({ kind: "unique", ...named("key"), fields: [field.name] });
  if (check) own.push({ kind: "check", ...named("check"), check });
  if (foreignKey) {
    own.push({
      kind: "foreign-key",
      ...named("fkey"),
      fields: [field.name],
      references: { table: foreignKey.table, fields: [foreignKey.field] },
      ...(onDelete && { onDelete }),
      ...(onUpdate && { onUpdate }),
    });
  }
  return own;
}
