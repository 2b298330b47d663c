import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { withSession } from "../../../src/database/connection/open-session";
import { serverTarget } from "../../../src/database/connection/server-target";
import type { Session } from "../../../src/database/connection/session";
import { type CompareOptions, compareDatabase } from "../../../src/database/drift/compare";
import type { IgnorePatterns } from "../../../src/database/introspection/ignored";
import { introspect } from "../../../src/database/introspection/introspect";
import { readFacts } from "../../../src/database/review/catalog-facts";
import { runUnrecorded } from "../../../src/database/runner/run-unrecorded";
import { parse } from "../../../src/edn/parse";
import { formattingEdits } from "../../../src/models/format/format-models";
import { printModels } from "../../../src/models/print-models";
import { readModels } from "../../../src/models/read-models";
import { planMigration } from "../../../src/plan/plan";
import type { Stage } from "../../../src/plan/stage";
import { withAcceptedExpressions } from "../../../src/project/import/accepted-expressions";
import { NO_HINTS } from "../../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../../src/schema/schema";
import { scratchDatabase } from "../../support/postgres";

export const SCOPE = { migrationsTable: { name: "automigrate_migrations" } };

export const SAMPLES = ["rails", "django", "by-hand", "awkward"];

export const samplePath = (name: string) => join(import.meta.dirname, "schemas", `${name}.sql`);

export const sampleSql = (name: string) => readFileSync(samplePath(name), "utf8");

export function on<Result>(url: string, use: (session: Session) => Promise<Result>) {
  return withSession(serverTarget(url, {}), {}, use);
}

export async function databaseWith(sql: string) {
  const database = await scratchDatabase();
  await database.client.query(sql);
  return database;
}

export function schemaOf(models: string) {
  const { schema, problems } = readModels(models);
  expect(
    problems.map(({ message, start }) => `${message} at ${models.slice(start, start + 60)}`),
  ).toEqual([]);
  return schema;
}

export const run = (url: string, stages: readonly Stage[]) =>
  on(url, (session) => runUnrecorded(session, stages));

export async function databaseOf(models: string) {
  const database = await scratchDatabase();
  const { stages, problems } = planMigration(EMPTY_SCHEMA, schemaOf(models), NO_HINTS);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  await run(database.url, stages);
  return database;
}

export async function imported(url: string, ignore?: IgnorePatterns) {
  const found = await on(url, (session) => introspect(session, { ...SCOPE, ignore }));
  const models = printModels(withAcceptedExpressions(found.schema));
  expect(formattingEdits(parse(models))).toEqual([]);
  return { ...found, models };
}

export const compared = (url: string, models: string, options: Partial<CompareOptions> = {}) =>
  on(url, (session) => compareDatabase(session, schemaOf(models), { ...SCOPE, ...options }));

export const messagesOf = ({ differences }: { differences: readonly { message: string }[] }) =>
  differences.map(({ message }) => message);

/** PostgreSQL's own description of everything in a database. */
export const factsOf = async (url: string) =>
  Object.fromEntries(await on(url, (session) => readFacts(session, SCOPE.migrationsTable.name)));

/** The URL of the same database for a new role, which owns nothing and may write nothing. */
export async function asStranger(database: { url: string; name: string; client: pg.Client }) {
  const url = new URL(database.url);
  url.username = `stranger_${randomUUID().replaceAll("-", "")}`;
  url.password = randomUUID();
  await database.client.query(`
    create role ${url.username} login password '${url.password}';
    alter role ${url.username} set default_transaction_read_only = on;
    revoke temporary on database ${database.name} from public`);
  onTestFinished(async () => {
    await database.client.query(`drop owned by ${url.username}; drop role ${url.username}`);
  });
  return url.href;
}
