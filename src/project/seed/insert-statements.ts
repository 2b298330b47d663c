import type { Statement } from "../../plan/statement";
import { sqlPathOf } from "../../schema/names";
import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import { dimensionsOf } from "../value-types";
import { familyOf } from "./checks/value";
import { farthestSql } from "./existing-rows";
import type { Filled } from "./make-rows";
import type { Cell, Row, SeedTable } from "./seed-table";

const ROWS_PER_STATEMENT = 1000;

export interface SeedStatement extends Statement {
  readonly tables: readonly SeedTable[];
}

/** Keys are explicit, since other rows refer to them. The sequences are advanced at the end. */
export function insertStatements(groups: readonly (readonly Filled[])[]): SeedStatement[] {
  const filled = groups.map((group) => group.filter(({ rows }) => rows.length > 0));
  return [
    ...filled.flatMap(groupStatements),
    ...filled.flat().flatMap(({ table }) => setvalStatements(table)),
  ];
}

function groupStatements(group: readonly Filled[]): SeedStatement[] {
  const tables = group.map(({ table }) => table);
  const isRing = tables.some(({ links }) =>
    links.some(({ parent }) => tables.some(({ table }) => table.name === parent)),
  );
  if (isRing) {
    // Foreign keys are checked when a statement ends, so one statement can insert a whole cycle.
    const inserts = group.map(({ table, rows }) => insertSql(table, rows));
    const before = inserts.slice(0, -1).map((sql, index) => `ring_${index + 1} AS (\n${sql}\n)`);
    return [
      {
        sql: `${before.length > 0 ? `WITH ${before.join(", ")}\n` : ""}${inserts.at(-1)}`,
        hazards: [],
        tables,
      },
    ];
  }
  return group.flatMap(({ table, rows }) =>
    Array.from({ length: Math.ceil(rows.length / ROWS_PER_STATEMENT) }, (_, index) => {
      const start = index * ROWS_PER_STATEMENT;
      return {
        sql: insertSql(table, rows.slice(start, start + ROWS_PER_STATEMENT)),
        hazards: [],
        tables,
      };
    }),
  );
}

function insertSql({ table, columns }: SeedTable, rows: readonly Row[]): string {
  const into = `INSERT INTO ${quotePath(sqlPathOf(table))}`;
  const given = columns.filter(({ formula }) => !formula);
  if (given.length === 0) return `${into} SELECT FROM generate_series(1, ${rows.length})`;
  const overriding = given.some(({ field }) => field.identity === "always")
    ? " OVERRIDING SYSTEM VALUE"
    : "";
  const writers = given.map(({ type, at }) => {
    const isBare = dimensionsOf(type) === 0 && ["number", "boolean"].includes(familyOf(type));
    return (row: Row) => cellSql(row[at], isBare);
  });
  const values = rows.map((row) => `  (${writers.map((write) => write(row)).join(", ")})`);
  return `${into} (${given.map(({ sqlName }) => quoteName(sqlName)).join(", ")})${overriding} VALUES\n${values.join(",\n")}`;
}

function cellSql(cell: Cell, isBare: boolean): string {
  if (cell === undefined) return "DEFAULT";
  if (cell === null) return "NULL";
  return isBare && /^(-?\d+(\.\d+)?|true|false)$/.test(cell) ? cell : quoteText(cell);
}

function setvalStatements(seedTable: SeedTable): SeedStatement[] {
  const from = quotePath(sqlPathOf(seedTable.table));
  return seedTable.columns.flatMap((column) => {
    const { ownedSequence } = column;
    if (!ownedSequence?.sequence) return [];
    return {
      sql: `SELECT setval(${ownedSequence.sequence}, ${farthestSql(column, ownedSequence)}) FROM ${from}`,
      hazards: [],
      tables: [seedTable],
    };
  });
}
