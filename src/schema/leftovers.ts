// Leftovers are what Automigrate leaves on a column although its action no longer says it. Only a
// database where Automigrate ran the action has them, so nothing may rely on them or remove them.
import { generatedName } from "./generated-names";
import { type Name, type SqlPath, sqlPathOf } from "./names";
import type { Field, Leftovers, Schema, Sequence, Table } from "./schema";
import { quotePath } from "./sql-quote";

export interface LeftoverColumn {
  readonly table: Table;
  readonly field: Field;
}

export function columnsWithLeftovers(schema: Schema): LeftoverColumn[] {
  return [...schema.tables.values()].flatMap((table) =>
    table.fields.flatMap((field) => (field.leftovers ? { table, field } : [])),
  );
}

/** A leftover sequence follows its column's name, like that of a serial. */
export function leftoverSequencePath(schema: Schema, { table, field }: LeftoverColumn): SqlPath {
  const name = field.leftovers?.sequenceName ?? generatedName(schema, table, field, "seq");
  return { ...sqlPathOf(table), name };
}

export function sequenceAt(schema: Schema, path: SqlPath): Sequence | undefined {
  return [...schema.sequences.values()].find(
    (sequence) => quotePath(sqlPathOf(sequence)) === quotePath(path),
  );
}

export interface Stated extends LeftoverColumn {
  readonly leftovers: Leftovers;
  readonly path: SqlPath;
  /** The sequence's `Name` in the schema, if it cannot be derived from `path`. */
  readonly key?: Name;
}

export function sequenceKey({ schema, name }: SqlPath): Name {
  return [schema, name.replaceAll(".", "_")].filter(Boolean).join(".");
}

/** The schema with these leftovers declared as ordinary options of their columns. */
export function withLeftoversStated(schema: Schema, columns: readonly Stated[]): Schema {
  if (columns.length === 0) return schema;
  const tables = new Map(schema.tables);
  const sequences = new Map(schema.sequences);
  for (const { table, field, leftovers, path, key = sequenceKey(path) } of columns) {
    const { sequence, numbers, notNull, comment } = leftovers;
    if (sequence && !sequenceAt(schema, path)) {
      sequences.set(key, {
        name: key,
        sqlName: path.name,
        sqlSchema: path.schema,
        type: sequence === "bigint" ? undefined : sequence,
        ownedBy: { table: table.name, field: field.name },
      });
    }
    const sequenceText = { kind: "string", value: quotePath(path) } as const;
    const stated: Field = {
      ...field,
      leftovers: undefined,
      ...(numbers && { default: { kind: "call", name: "nextval", args: [sequenceText] } }),
      ...(notNull && { notNull }),
      ...(comment !== undefined && { comment }),
    };
    tables.set(table.name, withField(tables.get(table.name) ?? table, stated));
  }
  return { ...schema, tables, sequences };
}

export function withField(table: Table, field: Field): Table {
  return { ...table, fields: table.fields.map((one) => (one.name === field.name ? field : one)) };
}
