// PostgreSQL cannot make a virtual column a plain one, since it has no stored values. So it is
// first made a stored generated column, in a separate plan, and then loses its expression.
import type { Schema } from "../schema/schema";
import type { Change } from "./change";
import { declaringTable } from "./identity";

/** The schema before the change with those columns stored, or nothing if there are none. */
export function withValuesStored({ before, after }: Change): Schema | undefined {
  const { schema } = before;
  const becomePlain = [...before.columns.values()].filter(({ id, field }) => {
    const successor = field.virtual && after.columns.get(id)?.field;
    return successor && successor.generated === undefined;
  });
  if (becomePlain.length === 0) return undefined;

  const tables = new Map(schema.tables);
  for (const { table, field } of becomePlain) {
    const original = declaringTable(schema, table, field.name);
    const declaring = tables.get(original.name) ?? original;
    const fields = declaring.fields.map((one) =>
      one.name === field.name ? { ...one, virtual: undefined } : one,
    );
    tables.set(declaring.name, { ...declaring, fields });
  }
  return { ...schema, tables };
}
