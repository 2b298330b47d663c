import type { SqlParser } from "../../database/sql/parser";
import { INTEGER_TYPES, isOneOf } from "../../schema/casts";
import { constraintsOf } from "../../schema/constraints";
import type { Expression } from "../../schema/expression";
import { dottedName, type Name, sqlPathOf } from "../../schema/names";
import type { IndexElement, Schema, SequenceOptions, Table } from "../../schema/schema";
import { quotePath, quoteText } from "../../schema/sql-quote";
import { expressionSql } from "../../schema/sql-text";
import { isToken, sqlTokens } from "../../schema/sql-tokens";
import { ancestorsOf, ownsSequence } from "../../schema/table-parts";
import { type ColumnShape, mainShapesOf, type TableShape } from "../../schema/table-shape";
import { checksOf, columnsIn } from "./checks/collect-checks";
import { readCondition } from "./checks/read-condition";
import type { ColumnSequence, SeedColumn, SeedLink, SeedTable, Unique } from "./seed-table";

export interface Described {
  readonly tables: readonly SeedTable[];
  /** Why a table is left out, where that may surprise. */
  readonly notes: readonly string[];
}

/** A partition is filled through its parent, and a table of versions by its trigger. */
export function describeTables(schema: Schema, parser: SqlParser): Described {
  const tables: SeedTable[] = [];
  const notes: string[] = [];
  for (const shape of mainShapesOf(schema)) {
    const { table } = shape;
    const partitions = table.partitionBy ? partitionsOf(schema, table) : [];
    if (table.foreign) notes.push(`${dottedName(table)} is a foreign table, and gets no rows.`);
    else if (table.partitionBy && partitions.length === 0) {
      notes.push(`${dottedName(table)} has no partition to hold rows.`);
    } else if (table.derivedFrom !== "versioned")
      tables.push(describe(schema, shape, partitions, parser));
  }
  return { tables, notes };
}

function partitionsOf(schema: Schema, parent: Table): Table[] {
  return [...schema.tables.values()].filter(
    (table) => table.partitionOf && ancestorsOf(schema, table).includes(parent),
  );
}

/** A row may land in any partition, so it must meet the constraints of all of them. */
function describe(
  schema: Schema,
  shape: TableShape,
  partitions: readonly Table[],
  parser: SqlParser,
): SeedTable {
  const { table } = shape;
  const read = (expression: Expression): Expression =>
    readCondition(expression, shape.columns, parser);
  const columns = shape.columns.map((column, at): SeedColumn => {
    const { generated } = column.field;
    return {
      ...column,
      at,
      ownedSequence: sequenceOf(schema, shape, column),
      formula: generated && read(generated),
    };
  });
  const columnNamed = new Map(columns.map((column) => [column.field.name, column]));
  const named = (names: readonly Name[]): SeedColumn[] =>
    names.flatMap((name) => columnNamed.get(name) ?? []);

  const computedKey = (
    elements: readonly IndexElement[],
    where?: Expression,
    nullsAreEqual = false,
  ): Unique => {
    const parts = elements.map(({ expression }) => read(expression));
    const own = parts.flatMap((part) => columnsIn(part, columnNamed));
    const ignoresCase =
      parts.some(({ kind }) => kind !== "column") || own.some(({ type }) => type.kind === "raw");
    return {
      kind: "unique",
      columns: [...new Set(own)],
      ignoresCase,
      nullsAreEqual,
      where: where && read(where),
    };
  };
  const uniques: Unique[] = [];
  const links = new Map<string, SeedLink>();
  for (const one of [table, ...partitions]) {
    for (const index of one.indexes) {
      if (index.unique)
        uniques.push(computedKey(index.elements, index.where, index.nullsNotDistinct));
    }
    for (const constraint of constraintsOf(schema, one)) {
      if (constraint.kind === "primary-key" || constraint.kind === "unique") {
        const elements = constraint.fields.map((name) => ({
          expression: { kind: "column", name } as const,
        }));
        uniques.push(computedKey(elements, undefined, constraint.nullsNotDistinct));
      } else if (constraint.kind === "exclude") {
        // An exclusion constraint is met by making the columns that it compares with `=` unique.
        const equal = constraint.elements.filter(({ operator }) => operator === "=");
        uniques.push(computedKey(equal, constraint.where));
      } else if (constraint.kind === "foreign-key") {
        const { fields, references, sqlName: name } = constraint;
        const link: SeedLink = {
          kind: "link",
          name,
          columns: named(fields),
          parent: references.table,
          parentFields: references.fields,
        };
        links.set(`${fields.join()} ${references.table}`, link);
      }
    }
  }
  return {
    table,
    label: dottedName(table),
    columns,
    columnNamed,
    checks: checksOf({ schema, table, partitions, columnNamed, parser }),
    uniques: uniques.filter((unique) => unique.columns.length > 0),
    links: [...links.values()].sort((left, right) => right.columns.length - left.columns.length),
  };
}

/** An integer key is numbered like a serial, even if it has no sequence in the database. */
function sequenceOf(
  schema: Schema,
  shape: TableShape,
  column: ColumnShape,
): ColumnSequence | undefined {
  const { field, type } = column;
  if (type.array !== undefined || !isOneOf(type, INTEGER_TYPES)) return undefined;
  if (ownsSequence(field)) {
    const owner = [...ancestorsOf(schema, shape.table), shape.table].find(({ fields }) =>
      fields.includes(field),
    );
    const path = quotePath(sqlPathOf(owner ?? shape.table));
    return counting(
      field.sequence,
      `pg_get_serial_sequence(${quoteText(path)}, ${quoteText(column.sqlName)})`,
    );
  }
  const tokens = column.default ? sqlTokens(expressionSql(column.default, schema)) : [];
  const argument = tokens.find(({ kind }) => kind === "string");
  if (isToken(tokens[0], "nextval") && argument) {
    const own = [...schema.sequences.values()].find(
      (one) => quotePath(sqlPathOf(one)) === argument.value,
    );
    return counting(own, quoteText(argument.value));
  }
  const isKey = shape.primaryKey.length === 1 && shape.primaryKey[0] === field.name;
  return isKey && field.example === undefined ? counting(undefined) : undefined;
}

function counting(options: SequenceOptions = {}, sequence?: string): ColumnSequence {
  const step = BigInt(options.increment ?? 1);
  const start = BigInt(options.start ?? (step > 0n ? (options.min ?? 1) : (options.max ?? -1)));
  return { sequence, start, step };
}
