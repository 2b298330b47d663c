// Makes the sample rows of a whole schema. Nothing here touches a database.
import { faker } from "@faker-js/faker/locale/en";
import type { Name } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { typeSql } from "../../schema/sql-text";
import { ProjectError } from "../project-error";
import { evaluate, rowValuesOf } from "./checks/evaluate";
import type { Existing } from "./existing-rows";
import { orderTables, referredColumns, type TablePlan } from "./order-tables";
import { KeyPicker } from "./references";
import { fillRow, type Pass, type Rule } from "./row-maker";
import type { Check, Row, SeedColumn, SeedTable } from "./seed-table";
import { UniqueKeys } from "./unique-keys";
import { type Person, pooled } from "./values/believable-text";
import { valueSource } from "./values/column-values";

export interface Request {
  readonly schema: Schema;
  readonly tables: readonly SeedTable[];
  /** The number of rows for each table. */
  readonly rows: number;
  readonly seed: number;
  readonly existing: ReadonlyMap<SeedTable, Existing>;
  /** Columns that stay null, since the database refused their values. */
  readonly blank: ReadonlySet<SeedColumn>;
}

export interface Filled {
  readonly table: SeedTable;
  readonly rows: readonly Row[];
}

export interface SampleRows {
  /** Parents first. The tables of one group refer to each other. */
  readonly groups: readonly (readonly Filled[])[];
  readonly notes: readonly string[];
}

interface Progress extends Request {
  readonly made: Map<Name, Filled>;
  readonly referred: ReadonlySet<SeedColumn>;
  readonly notes: string[];
  readonly newPerson: () => Person;
}

export function makeRows(request: Request): SampleRows {
  // Mixing in the number of existing rows keeps a second run from drawing the same values.
  const existing = [...request.existing.values()].reduce((sum, { count }) => sum + count, 0);
  faker.seed([request.seed, existing]);
  const first = pooled(faker, () => faker.person.firstName());
  const last = pooled(faker, () => faker.person.lastName());
  const progress: Progress = {
    ...request,
    made: new Map(),
    referred: referredColumns(request.tables),
    notes: [],
    newPerson: () => ({ first: first(), last: last() }),
  };
  const groups = orderTables(request.tables).map((plans) => {
    const group = plans.map((plan) => fillTable(progress, plan));
    for (const plan of plans) closeRing(progress, plan);
    return group;
  });
  return { groups, notes: [...progress.notes, ...groups.flat().flatMap(checksMetByNull)] };
}

export function unmetCheck(table: SeedTable, check: Check): ProjectError {
  const columns = check.columns.map(({ sqlName }) => sqlName).join(" and ");
  return new ProjectError(
    `Sample rows for ${table.label} cannot meet ${check.label}. Give ${columns || "its fields"} an :example that meets it. No rows were inserted.`,
  );
}

function fillTable(progress: Progress, plan: TablePlan): Filled {
  const { table } = plan;
  const pass = passOf(progress, plan, false);
  const rows: Row[] = [];
  while (rows.length < progress.rows) {
    const row: Row = table.columns.map((column) => (progress.blank.has(column) ? null : undefined));
    const obstacle = fillRow(pass, row);
    if (obstacle?.kind === "check") throw unmetCheck(table, obstacle);
    if (obstacle) {
      progress.notes.push(
        `${table.label} gets ${rows.length} of ${progress.rows} rows: ${shortageOf(obstacle)}.`,
      );
      break;
    }
    rows.push(row);
  }
  const filled = { table, rows };
  progress.made.set(table.table.name, filled);
  return filled;
}

/** Sets the postponed foreign keys. One to its own table takes an earlier row, or the same row. */
function closeRing(progress: Progress, plan: TablePlan): void {
  if (plan.lateLinks.length === 0) return;
  const { table } = plan;
  const pass = passOf(progress, plan, true);
  const toItself = pass.references.filter(({ link }) => link.parent === table.table.name);
  const required = toItself.filter(({ own }) => own.every((column) => column.required));
  const rows = progress.made.get(table.table.name)?.rows ?? [];
  for (const row of rows) {
    for (const reference of required) reference.offer(row);
    let obstacle = fillRow(pass, row);
    if (obstacle && toItself.length > 0) {
      for (const reference of toItself) for (const other of rows) reference.offer(other);
      obstacle = fillRow(pass, row);
    }
    if (obstacle?.kind === "check") throw unmetCheck(table, obstacle);
    if (obstacle)
      throw new ProjectError(
        `Sample rows for ${table.label} cannot close their ring of foreign keys: ${shortageOf(obstacle)}. No rows were inserted.`,
      );
    for (const reference of toItself) if (!required.includes(reference)) reference.offer(row);
  }
}

function shortageOf(rule: Exclude<Rule, Check>): string {
  const columns = rule.columns.map(({ sqlName }) => sqlName).join(", ");
  return rule.kind === "link"
    ? `there is no row for ${columns} to refer to`
    : `no more unique values were found for ${columns}`;
}

function passOf(
  progress: Progress,
  { table, lateLinks, lateColumns }: TablePlan,
  isLate: boolean,
): Pass {
  const { schema, blank, referred, made } = progress;
  const existing = progress.existing.get(table);
  const free = new Set(
    table.columns.filter(
      (column) => lateColumns.has(column) === isLate && !column.formula && !blank.has(column),
    ),
  );
  const mayBeNull = (column: SeedColumn): boolean => !column.required && !referred.has(column);

  const references = table.links
    .filter((link) => lateLinks.includes(link) === isLate)
    .map((link) => {
      const parent = made.get(link.parent);
      const own = link.columns.filter((column) => free.delete(column));
      const reference = new KeyPicker(faker, table, link, own, parent?.table);
      const old = parent && progress.existing.get(parent.table)?.rows;
      const candidates = parent?.rows.length ? parent.rows : (old ?? []);
      if (parent?.table !== table) for (const row of candidates) reference.offer(row);
      return reference;
    });

  const values = new Map(
    [...free].map((column) => {
      const context = {
        faker,
        schema,
        existing: existing?.count ?? 0,
        counted: existing?.counted.get(column),
        mayBeNull: mayBeNull(column),
      };
      const source = valueSource(table, column, context);
      if (source.isUnknown && column.required && !column.default) {
        throw new ProjectError(
          `No sample value is known for ${table.label}.${column.sqlName}, of type ${typeSql(column.field.type, schema)}. Give the field an :example. No rows were inserted.`,
        );
      }
      return [column, source];
    }),
  );

  const isDue = ({ columns }: Rule): boolean =>
    columns.some((column) => lateColumns.has(column)) === isLate;
  const keys = new UniqueKeys(table, table.uniques.filter(isDue));
  for (const row of existing?.rows ?? []) keys.take(row);
  return {
    faker,
    table,
    values,
    references,
    checks: table.checks.filter(isDue),
    keys,
    mayBeNull,
    newPerson: progress.newPerson,
  };
}

/** With fewer rows, all may be null by chance, which says nothing about the check. */
const ENOUGH_ROWS = 5;

function checksMetByNull({ table, rows }: Filled): string[] {
  const isNeverTested = ({ condition, columns }: Check): boolean =>
    rows.every(
      (row) =>
        evaluate(condition, rowValuesOf(table, row)) === null &&
        columns.some(({ at }) => row[at] === null),
    );
  return table.checks
    .filter((check) => rows.length >= ENOUGH_ROWS && isNeverTested(check))
    .map(({ label }) => `In ${table.label}, only null was found to meet ${label}.`);
}
