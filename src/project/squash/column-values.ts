// The values that a migration leaves in the columns of tables with rows. It follows the planner's
// order: a column is added or converted, and then filled.
import type { Change } from "../../plan/change";
import { typePairOf } from "../../plan/conversions";
import { hintColumns } from "../../plan/hint-sql";
import type { Id } from "../../plan/identity";
import { ownedSequenceId } from "../../plan/mentions";
import type { Column, Side } from "../../plan/side";
import { trace } from "../../plan/writer";
import { baseType } from "../../schema/casts";
import type { ColumnType } from "../../schema/column-type";
import type { Expression } from "../../schema/expression";
import { sqlNaming } from "../../schema/naming";
import type { Schema, Table } from "../../schema/schema";
import { renderExpression, typeSql } from "../../schema/sql-text";
import { fieldsOf, ownsSequence } from "../../schema/table-parts";
import { computed, type Contents, NULL, unknown, type Value } from "./contents";
import { dependenciesOf } from "./dependencies";

/** A column in one table's rows. Its `table` may be a child of the one that declares it. */
export type Cell = Column;

export interface ChangeContext {
  readonly change: Change;
  /** What the database holds before the migration. */
  readonly contents: Contents;
  /** Takes a number for each row of a table from the sequence with this id, or this name in SQL. */
  readonly draw: (sequence: string, table: Table) => Value;
}

export function cellsOf(side: Side, table: Table): Cell[] {
  return fieldsOf(side.schema, table).map((field) => {
    return { id: side.column(table, field.name), table, field };
  });
}

/** The column with this id on a side, in the same table as a cell of either side. */
function cellIn(side: Side, table: Id, id: Id): Cell | undefined {
  const holder = side.tables.get(table);
  return holder && cellsOf(side, holder).find((cell) => cell.id === id);
}

export interface ColumnValues {
  /** The value before the migration, for a cell of the `before` side. */
  readonly old: (cell: Cell) => Value;
  /** Before any backfill. */
  readonly unfilled: (cell: Cell) => Value;
  readonly final: (cell: Cell) => Value;
}

export function columnValues({ change, contents, draw }: ChangeContext): ColumnValues {
  const { before, after } = change;
  const tableOf = ({ table }: Cell): Id => after.of("table", table.name);
  const oldCell = (cell: Cell, id = cell.id): Cell | undefined => cellIn(before, tableOf(cell), id);

  function old(cell: Cell): Value {
    if (cell.field.generated) return generated(before, cell, cell.field.generated, old);
    return contents.tables.get(cell.table.name)?.columns.get(cell.field.name) ?? NULL;
  }

  const unfilled = once((cell): Value => {
    const previous = oldCell(cell);
    if (cell.field.generated) return generated(after, cell, cell.field.generated, unfilled);
    if (!previous) return added(cell);
    const { using } = change.hintOf(cell.id) ?? {};
    const value = using
      ? hinted(cell, using, (source) => beforeConversion(cell, source))
      : converted(change, previous, cell, old(previous));
    const keys = convertedKeys(cell);
    return keys.length > 0 ? computed("follows", value, keys) : value;
  });

  const final = once((cell): Value => {
    if (cell.field.generated) return generated(after, cell, cell.field.generated, final);
    const { backfill } = change.hintOf(cell.id) ?? {};
    if (!backfill) return unfilled(cell);
    const filling = hinted(cell, backfill, (id) => {
      const source = cellIn(after, tableOf(cell), id);
      if (!source) return typed(before, oldCell(cell, id), old);
      return typed(after, source, id === cell.id ? unfilled : final);
    });
    return computed("filled", oldCell(cell) ? unfilled(cell) : NULL, filling);
  });

  function beforeConversion(cell: Cell, id: Id): Value {
    const [previous, source] = [oldCell(cell, id), cellIn(after, tableOf(cell), id)];
    if (!previous) return typed(after, source, unfilled);
    // A generated column may be made anew before it is read.
    const renewed = source?.field.generated && typed(after, source, unfilled);
    return computed(typed(before, previous, old), renewed);
  }

  function added(cell: Cell): Value {
    const { field } = after.columns.get(cell.id) ?? cell;
    // Only a domain's default comes with a column that is backfilled.
    const isBackfilled = change.hintOf(cell.id)?.backfill !== undefined;
    if (ownsSequence(field) && !isBackfilled) return draw(ownedSequenceId(cell.id), cell.table);
    const domain =
      field.type.kind === "domain" && field.type.array === undefined
        ? after.schema.types.get(field.type.name)
        : undefined;
    const own = isBackfilled ? undefined : field.default;
    if (own || domain?.kind !== "domain") return own ? assigned(cell, own, []) : NULL;
    if (domain.default) return assigned(cell, domain.default, []);
    // A domain keeps the default that the domain below it had when it was made.
    return domain.type.kind === "domain" ? unknown() : NULL;
  }

  function hinted(cell: Cell, expression: Expression, read: (id: Id) => Value): Value {
    const sources = hintColumns(change, after.columns.get(cell.id) ?? cell, expression);
    return assigned(cell, expression, sources.map(read));
  }

  function assigned(cell: Cell, expression: Expression, sources: readonly Value[]): Value {
    const { schema } = after;
    const { definitions, sequences, isComplete } = dependenciesOf(
      schema,
      withoutColumnNames(change.hinted.schema, expression),
    );
    if (!isComplete) return unknown();
    const type = baseType(cell.field.type, schema);
    const labels = labelsOf(schema, type);
    // An enum label is the same value whatever other labels the enum has.
    const isLabel = expression.kind === "string" && labels?.includes(expression.value);
    const numbers = sequences.map((sequence) => draw(sequence, cell.table));
    const zone = change.hintOf(cell.id)?.timeZone;
    const target = [typeName(schema, type), isLabel || labels];
    return computed(definitions, sources, numbers, target, zone);
  }

  /** A column that refers to a key with a `:using` looks its new values up by the old ones. */
  function convertedKeys(cell: Cell): Value[] {
    return (change.referrers.moved.get(cell.id) ?? []).flatMap(({ target, pairs, isKept }) =>
      pairs.map(({ column, key }) => {
        const next = column === cell.id && typed(after, cellIn(after, target, key), unfilled);
        const olds = [oldCell(cell, column), cellIn(before, target, key)];
        return computed(
          olds.map((one) => typed(before, one, old)),
          next,
          isKept,
        );
      }),
    );
  }

  return { old, unfilled, final };
}

/** Computes each cell's value once. One that depends on itself is not known. */
function once(compute: (cell: Cell) => Value): (cell: Cell) => Value {
  const values = new Map<string, Value>();
  return (cell) => {
    const key = `${cell.table.name} ${cell.field.name}`;
    const known = values.get(key);
    if (known !== undefined) return known;
    values.set(key, unknown());
    const value = compute(cell);
    values.set(key, value);
    return value;
  };
}

/** The value of a generated column. PostgreSQL lets its expression read only the same row. */
function generated(
  side: Side,
  cell: Cell,
  expression: Expression,
  read: (cell: Cell) => Value,
): Value {
  const { schema } = side;
  const { columns } = trace(side, cell.table, (writer) => renderExpression(expression, writer));
  const sources = columns
    .filter((id) => id !== cell.id)
    .map((id) => cellIn(side, side.of("table", cell.table.name), id))
    .map((source) => typed(side, source?.field.generated ? undefined : source, read));
  const { definitions } = dependenciesOf(schema, withoutColumnNames(schema, expression));
  return computed(definitions, sources, typeName(schema, baseType(cell.field.type, schema)));
}

function converted(change: Change, previous: Cell, cell: Cell, value: Value): Value {
  const { from, to, choices } = typePairOf(change, previous, cell);
  const types = [typeName(change.before.schema, from), typeName(change.after.schema, to)];
  if (value === NULL || (types[0] === types[1] && choices.size === 0)) return value;
  return computed("converted", value, types, [...choices], change.hintOf(cell.id)?.timeZone);
}

/** A value with its column's type and collation, which decide what an operator does. */
function typed({ schema }: Side, cell: Cell | undefined, read: (cell: Cell) => Value): Value {
  if (!cell) return unknown();
  const { type, collate } = cell.field;
  const base = baseType(type, schema);
  const domain = type.kind === "domain" && dependenciesOf(schema, typeSql(type, schema));
  const below = domain && domain.definitions.slice(1);
  return computed(read(cell), typeName(schema, base), labelsOf(schema, base), collate, below);
}

/** An enum's values are its labels, whatever the enum is called. */
function typeName(schema: Schema, type: ColumnType): string {
  return type.kind === "enum" ? `enum${type.array ? "[]" : ""}` : typeSql(type, schema);
}

function labelsOf(schema: Schema, type: ColumnType): readonly string[] | undefined {
  const declared = type.kind === "enum" ? schema.types.get(type.name) : undefined;
  return declared?.kind === "enum" ? declared.choices : undefined;
}

function withoutColumnNames(schema: Schema, expression: Expression): string {
  return renderExpression(expression, { ...sqlNaming(schema), column: () => "$0" });
}
