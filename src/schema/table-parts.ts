// Questions about a table whose answers don't depend on how the models spell it.
import { isSerial } from "./column-type";
import type { Name } from "./names";
import { memoize } from "./memoize";
import { foreignKeysOf } from "./references";
import type { Field, Index, Schema, Table } from "./schema";

export function parentsOf(table: Table): readonly Name[] {
  return table.partitionOf ? [table.partitionOf.table] : (table.inherits ?? []);
}

/** The tables that a table inherits fields from, the farthest first. A cycle is cut. */
export function ancestorsOf(schema: Schema, table: Table): Table[] {
  if (!table.partitionOf && !table.inherits) return [];
  const seen = new Set([table.name]);
  const above = (child: Table): Table[] =>
    parentsOf(child).flatMap((name) => {
      const parent = schema.tables.get(name);
      if (!parent || seen.has(name)) return [];
      seen.add(name);
      return [...above(parent), parent];
    });
  return above(table);
}

/** All fields, inherited ones first. The nearest declaration of a name counts. */
export function fieldsOf(schema: Schema, table: Table): readonly Field[] {
  return table.partitionOf || table.inherits ? withInherited(schema, table) : table.fields;
}

function withInherited(schema: Schema, table: Table): readonly Field[] {
  const ancestors = ancestorsOf(schema, table);
  if (ancestors.length === 0) return table.fields;
  const fields = new Map<Name, Field>();
  for (const source of [...ancestors, table]) {
    for (const field of source.fields) fields.set(field.name, field);
    for (const override of source.overrides ?? []) {
      const inherited = fields.get(override.name);
      if (inherited) fields.set(override.name, { ...inherited, ...override });
    }
  }
  return [...fields.values()];
}

export function fieldOf(schema: Schema, table: Table, name: Name): Field | undefined {
  return fieldsOf(schema, table).find((field) => field.name === name);
}

/** The fields that say `:primary-key true` themselves. */
export const keyFieldsOf: (table: Table) => readonly Name[] = memoize((table: Table) =>
  table.fields.filter((field) => field.primaryKey).map((field) => field.name),
);

/** The fields of the table's own primary key, in order; none if it has no key. */
export const primaryKeyOf: (table: Table) => readonly Name[] = memoize((table: Table) => {
  for (const constraint of table.constraints) {
    if (constraint.kind === "primary-key") return constraint.fields;
  }
  return keyFieldsOf(table);
});

export function ownsSequence(field: Field): boolean {
  return field.identity !== undefined || isSerial(field.type);
}

export function isRequired(table: Table, field: Field): boolean {
  return field.notNull === true || ownsSequence(field) || primaryKeyOf(table).includes(field.name);
}

/** `:unique` adds nothing to a field that is the whole primary key, as in a plain CREATE TABLE. */
export function hasOwnUnique(table: Table, field: Field): boolean {
  return field.unique === true && !(field.primaryKey && primaryKeyOf(table).length === 1);
}

/** The tables that a table's foreign keys point at. */
export const referencedTables: (table: Table) => readonly Name[] = memoize((table: Table) =>
  foreignKeysOf(table).map(({ references }) => references.table),
);

/** The column of each element of an index. An expression has none. */
export function columnsOf({ elements }: Index): (Name | undefined)[] {
  return elements.map(({ expression }) =>
    expression.kind === "column" ? expression.name : undefined,
  );
}

/** The columns of each unique index that holds all rows and no expression. */
export function uniqueIndexKeysOf({ indexes }: Table): Name[][] {
  return indexes
    .filter(({ unique, where }) => unique && !where)
    .map(columnsOf)
    .filter((columns) => columns.every((name) => name !== undefined));
}

/** The sets of columns, other than the primary key, that no two rows share. */
export function uniqueSetsOf(table: Table): (readonly Name[])[] {
  return [
    ...table.fields.filter(({ unique }) => unique).map(({ name }) => [name]),
    ...table.constraints.flatMap((one) => (one.kind === "unique" ? [one.fields] : [])),
    ...uniqueIndexKeysOf(table),
  ];
}
