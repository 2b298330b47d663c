import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { onTestFinished } from "vitest";
import { openSession, withSession } from "../../src/database/connection/open-session";
import { serverTarget } from "../../src/database/connection/server-target";
import type { SessionOptions } from "../../src/database/connection/session";
import { compareHistory } from "../../src/database/history/compare-history";
import { DEFAULT_MIGRATIONS_TABLE, readRecords } from "../../src/database/history/migrations-table";
import type { Migration } from "../../src/database/migration";
import { migrate, type RunnerOptions } from "../../src/database/runner/migrate";

export { generated, outside, sqlMigration, stagesOf } from "./migrations";

/** An environment that finds none of the developer's own files. */
export const NO_ENV = { HOME: "/nonexistent" };

export async function sessionOn(url: string, options: SessionOptions = {}) {
  const session = await openSession(serverTarget(url, NO_ENV), options);
  onTestFinished(() => session.close());
  return session;
}

export function migrateAt(
  url: string,
  migrations: Migration[],
  options: RunnerOptions & SessionOptions = {},
) {
  return withSession(serverTarget(url, NO_ENV), options, async (session) =>
    (await migrate(session, migrations, options)).map(
      ({ direction, migration }) => `${direction === "forward" ? "+" : "-"}${migration.number}`,
    ),
  );
}

export function historyAt(url: string, migrations: Migration[]) {
  return withSession(serverTarget(url, NO_ENV), {}, async (session) =>
    compareHistory(migrations, await readRecords(session, DEFAULT_MIGRATIONS_TABLE)),
  );
}

export async function statesAt(url: string, migrations: Migration[]) {
  return (await historyAt(url, migrations)).entries.map(({ state }) => state);
}

/** Another user of the database, in the middle of a transaction. Gives the way to end it. */
export async function holdOpen(url: string, sql: string) {
  const client = new pg.Client({ connectionString: url, application_name: "the_app" });
  client.on("error", () => {});
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`begin isolation level repeatable read; ${sql}`);
  return () => client.query("commit");
}

/** Waits until another session of the database runs a statement with these words. Gives its id. */
export async function untilRunning(client: pg.Client, words: string, condition = "true") {
  for (;;) {
    const { rows } = await client.query(
      `select pid from pg_stat_activity where datname = current_database() and state = 'active'
       and pid <> pg_backend_pid() and strpos(query, $1) > 0 and ${condition}`,
      [words],
    );
    if (rows[0]) return rows[0].pid as number;
    await sleep(20);
  }
}

export function failureOf(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error("It should have failed.")),
    (error) => error,
  );
}
