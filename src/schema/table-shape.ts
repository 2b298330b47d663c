// A table's effective columns and keys: with inheritance applied and domains resolved.
import { baseType } from "./casts";
import type { ColumnType } from "./column-type";
import { constraintsOf, type TableConstraint } from "./constraints";
import type { Expression } from "./expression";
import { type Name, sqlNameOf } from "./names";
import type { DomainType, Field, ForeignKeyConstraint, Schema, Table } from "./schema";
import { ancestorsOf, fieldsOf, isRequired, primaryKeyOf, uniqueIndexKeysOf } from "./table-parts";

export interface ColumnShape {
  readonly field: Field;
  readonly sqlName: string;
  /** Never a domain or a serial. */
  readonly type: ColumnType;
  /** The domains between the field and that type, the outermost first. */
  readonly domains: readonly DomainType[];
  readonly required: boolean;
  readonly default?: Expression;
}

export interface TableShape {
  readonly table: Table;
  readonly columns: readonly ColumnShape[];
  readonly primaryKey: readonly Name[];
  /** The primary key, and every set of plain columns that no two rows share. */
  readonly uniqueKeys: readonly (readonly Name[])[];
  readonly foreignKeys: readonly (ForeignKeyConstraint & TableConstraint)[];
}

export function shapeOf(schema: Schema, table: Table): TableShape {
  const constraints = constraintsOf(schema, table);
  const keys = constraints.flatMap((one) =>
    one.kind === "primary-key" || one.kind === "unique" ? [one.fields] : [],
  );
  return {
    table,
    columns: fieldsOf(schema, table).map((field) => columnShape(schema, table, field)),
    primaryKey: primaryKeyOf(table),
    uniqueKeys: [...keys, ...uniqueIndexKeysOf(table)],
    foreignKeys: constraints.filter((one) => one.kind === "foreign-key"),
  };
}

/** The tables that hold or route rows of their own. A partition's rows are its parent's. */
export function mainShapesOf(schema: Schema): TableShape[] {
  return [...schema.tables.values()]
    .filter(({ partitionOf }) => !partitionOf)
    .map((table) => shapeOf(schema, table));
}

export function columnNamed({ columns }: TableShape, name: Name): ColumnShape | undefined {
  return columns.find(({ field }) => field.name === name);
}

/** Whether at most one row has given values in these fields. */
export function isUniqueBy({ uniqueKeys }: TableShape, fields: readonly Name[]): boolean {
  return uniqueKeys.some((key) => key.every((name) => fields.includes(name)));
}

function columnShape(schema: Schema, table: Table, field: Field): ColumnShape {
  const line = [...ancestorsOf(schema, table), table];
  const overrides = line
    .flatMap((one) => one.overrides ?? [])
    .filter(({ name }) => name === field.name);
  const domains = domainsOf(schema, field.type);
  // The domain of an array's elements says nothing about the array.
  const own = field.type.array === undefined ? domains : [];
  const value =
    overrides.findLast((one) => one.default)?.default ??
    field.default ??
    own.find((one) => one.default)?.default;
  return {
    field,
    sqlName: sqlNameOf(field),
    type: baseType(field.type, schema),
    domains,
    required:
      line.some((one) => isRequired(one, field)) ||
      [...overrides, ...own].some(({ notNull }) => notNull),
    ...(value && value.kind !== "null" && { default: value }),
  };
}

function domainsOf(schema: Schema, type: ColumnType): DomainType[] {
  const domain = type.kind === "domain" ? schema.types.get(type.name) : undefined;
  return domain?.kind === "domain" ? [domain, ...domainsOf(schema, domain.type)] : [];
}
