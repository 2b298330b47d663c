import { withSession } from "../../database/connection/open-session";
import type { Session, SessionOptions } from "../../database/connection/session";
import { ConnectionError, hasCode } from "../../database/errors";
import { MigrationError } from "../../database/runner/migration-error";
import { runUnrecorded } from "../../database/runner/run-unrecorded";
import { loadSqlParser } from "../../database/sql/parser";
import { transaction } from "../../plan/stage";
import type { Schema } from "../../schema/schema";
import { type Connection, refuseIfProtected } from "../connections/connection";
import { loadModels } from "../models-source";
import { previewSql } from "../preview";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { evaluate, rowValuesOf } from "./checks/evaluate";
import { describeTables } from "./describe-tables";
import { readExisting } from "./existing-rows";
import { insertStatements } from "./insert-statements";
import { makeRows, type Request, type SampleRows, unmetCheck } from "./make-rows";
import { DEFAULT_ROWS, DEFAULT_SEED, MOST_ROWS, type SeedOptions } from "./seed-options";

export interface SeedResult {
  readonly tables: readonly { readonly name: string; readonly rows: number }[];
  /** What the user should know, such as why a table has fewer rows. */
  readonly notes: readonly string[];
}

const CHECK_VIOLATION = "23514";
/** No such table, column, schema or type. */
const NOT_MIGRATED = ["42P01", "42703", "3F000", "42704"];

/** Adds sample rows to every table, all of them or none. The rows that are there stay. */
export async function seedDatabase(
  project: Project,
  connection: Connection,
  options: SeedOptions & SessionOptions = {},
): Promise<SeedResult> {
  refuseIfProtected(connection, "seed");
  const { request, notes } = await requestFor(loadModels(project).schema, options);
  return withSession(connection.target, options, async (session) => {
    const existing = await readExisting(session, connection.projectTables, request.tables).catch(
      (error: unknown) => {
        throw hasCode(error, ...NOT_MIGRATED) ? notMigrated(error.message) : error;
      },
    );
    const sample = await insertRows(connection, session, { ...request, existing });
    return resultOf(sample, notes);
  });
}

/** The sample rows as SQL: for `connection`'s rows if it can be read, else for empty tables. */
export async function sampleRowsSql(
  schema: Schema,
  options: SeedOptions & SessionOptions = {},
  connection?: Connection,
): Promise<SeedResult & { readonly sql: string }> {
  const { request, notes } = await requestFor(schema, options);
  let { existing } = request;
  if (connection && !connection.protected) {
    try {
      existing = await withSession(connection.target, options, (session) =>
        readExisting(session, connection.projectTables, request.tables),
      );
    } catch (error) {
      if (!(error instanceof ConnectionError || hasCode(error, ...NOT_MIGRATED))) throw error;
      notes.push(
        `The SQL is for empty tables, since ${connection.label} could not be read: ${error.message}`,
      );
    }
  }
  const sample = makeRows({ ...request, existing });
  const untested = sample.groups
    .flat()
    .flatMap(({ table, rows }) =>
      table.checks
        .filter(({ condition }) =>
          rows.some((row) => evaluate(condition, rowValuesOf(table, row)) === undefined),
        )
        .map(
          ({ label }) =>
            `The rows of ${table.label} may not meet ${label}, which only a database can test.`,
        ),
    );
  const stages = [transaction(insertStatements(sample.groups))];
  const sql = previewSql({ direction: "forward", actions: [], script: { stages } });
  return { ...resultOf(sample, [...notes, ...untested]), sql };
}

async function requestFor(
  schema: Schema,
  { rows = DEFAULT_ROWS, seed = DEFAULT_SEED }: SeedOptions,
): Promise<{ request: Request; notes: string[] }> {
  const { tables, notes } = describeTables(schema, await loadSqlParser());
  if (rows * tables.length > MOST_ROWS) {
    const most = Math.floor(MOST_ROWS / tables.length);
    throw new ProjectError(
      `One run inserts at most ${MOST_ROWS} rows, which here is ${most} for each table. Ask for fewer, and run it again for more.`,
    );
  }
  return {
    request: { schema, tables, rows, seed, existing: new Map(), blank: new Set() },
    notes: [...notes],
  };
}

/** If a check that could not be evaluated here fails, retries with its nullable columns null. */
async function insertRows(
  connection: Connection,
  session: Session,
  request: Request,
): Promise<SampleRows> {
  const sample = makeRows(request);
  const statements = insertStatements(sample.groups);
  try {
    const { migrationsTable: table, plainTables } = connection.projectTables;
    await runUnrecorded(session, [transaction(statements)], { table, plainTables });
    return sample;
  } catch (error) {
    if (!(error instanceof MigrationError) || !error.reason) throw error;
    const { code, message, detail, constraint } = error.reason;
    if (NOT_MIGRATED.includes(code)) throw notMigrated(message);
    const tables = statements.find(({ sql }) => sql === error.statement?.sql)?.tables ?? [];
    for (const table of code === CHECK_VIOLATION ? tables : []) {
      const check = table.checks.find(({ name }) => name === constraint);
      if (!check) continue;
      const optional = check.columns.filter(
        (column) => !column.required && !request.blank.has(column),
      );
      if (optional.length === 0) throw unmetCheck(table, check);
      const retried = await insertRows(connection, session, {
        ...request,
        blank: new Set([...request.blank, ...optional]),
      });
      return {
        ...retried,
        notes: [...retried.notes, `In ${table.label}, only null was found to meet ${check.label}.`],
      };
    }
    const where = tables.length > 0 ? ` for ${tables.map(({ label }) => label).join(", ")}` : "";
    throw new ProjectError(
      [
        `The database refused the sample rows${where}: ${message}`,
        detail && `  Detail: ${detail}`,
        "No rows were inserted. An :example gives a field the value that you want.",
      ]
        .filter(Boolean)
        .join("\n"),
    );
  }
}

function notMigrated(cause: string): ProjectError {
  return new ProjectError(
    `The database does not match the models: ${cause}. Generate a migration if there are changes, and migrate first.`,
  );
}

function resultOf({ groups, notes }: SampleRows, more: readonly string[]): SeedResult {
  const tables = groups.flat().map(({ table, rows }) => ({ name: table.label, rows: rows.length }));
  return { tables, notes: [...new Set([...more, ...notes])] };
}
