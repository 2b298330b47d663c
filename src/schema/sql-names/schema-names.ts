// A schema's objects by their names in SQL.
import { generatedName } from "../generated-names";
import { type SqlPath, sqlNameOf, sqlPathOf, type TopLevel } from "../names";
import type { Schema, Table } from "../schema";
import { ancestorsOf, fieldsOf, ownsSequence } from "../table-parts";
import { type MentionTarget, type Nameable, type NameableKind, targetKey } from "./mention";

export interface Column extends Nameable {
  /** The columns that a join's USING or NATURAL merged into this one. */
  readonly merged?: readonly Column[];
  /** Its own columns, if it is of a table's row type. */
  readonly row?: () => Row | undefined;
  /** Its table is only a guess. */
  readonly isDoubtful?: boolean;
}

export interface Row {
  readonly columns: readonly Column[];
  /** It may have columns that are not known. */
  readonly isOpen?: boolean;
}

export const UNKNOWN_ROW: Row = { columns: [], isOpen: true };

export interface Declared extends Nameable {
  readonly target: MentionTarget;
}

/** What objects were called before they were renamed, by `targetKey`. */
export type FormerNames = ReadonlyMap<string, SqlPath>;

/** An index of a schema's names. It fills in as it is used, so reuse it for the same schema. */
export interface SchemaNames {
  readonly schema: Schema;
  readonly former: FormerNames;
  /** Each object under its name without the schema, and under its former one. */
  readonly objects: ReadonlyMap<string, readonly Declared[]>;
  /** The columns of the tables and views that have been asked for, by `targetKey`. */
  readonly rows: Map<string, Row>;
}

export function schemaNames(schema: Schema, former: FormerNames = new Map()): SchemaNames {
  const objects = new Map<string, Declared[]>();
  const add = (target: MentionTarget, path: SqlPath): void => {
    const object = {
      target,
      path,
      former: former.size > 0 ? former.get(targetKey(target)) : undefined,
    };
    for (const name of new Set([path.name, object.former?.name ?? path.name])) {
      objects.set(name, [...(objects.get(name) ?? []), object]);
    }
  };
  const declare = (kind: NameableKind, all: ReadonlyMap<string, TopLevel>): void =>
    all.forEach((object) => add({ kind, name: object.name }, sqlPathOf(object)));
  declare("table", schema.tables);
  declare("view", schema.views);
  declare("type", schema.types);
  declare("sequence", schema.sequences);
  declare("function", schema.functions);
  for (const table of schema.tables.values()) {
    for (const field of table.fields.filter(ownsSequence)) {
      const name = generatedName(schema, table, field, "seq");
      add(
        { kind: "owned-sequence", table: table.name, name: field.name },
        { ...sqlPathOf(table), name },
      );
    }
  }
  return { schema, former, objects, rows: new Map() };
}

/** `rowOfType` gives the columns of a type that is written as SQL. */
export function tableRow(
  { schema, former }: SchemaNames,
  table: Table,
  rowOfType: (sql: string) => Row | undefined,
): Row {
  const line = former.size > 0 ? [table, ...ancestorsOf(schema, table)] : [];
  const columns = fieldsOf(schema, table).map((field): Column => {
    const { name, type } = field;
    return {
      target: { kind: "field", table: table.name, name },
      path: { name: sqlNameOf(field) },
      former: line
        .map((owner) => former.get(targetKey({ kind: "field", table: owner.name, name })))
        .find(Boolean),
      row: type.kind === "raw" ? () => rowOfType(type.sql) : undefined,
    };
  });
  return { columns };
}

export function isSamePath(left: SqlPath, right: SqlPath): boolean {
  return left.name === right.name && (left.schema ?? "public") === (right.schema ?? "public");
}
