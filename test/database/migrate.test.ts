import { describe, expect, test } from "vitest";
import { CancelledError } from "../../src/database/errors";
import type { RunEvent } from "../../src/database/runner/run";
import { runUnrecorded } from "../../src/database/runner/run-unrecorded";
import { scratchDatabase } from "../support/postgres";
import {
  failureOf,
  generated,
  holdOpen,
  migrateAt,
  sessionOn,
  outside,
  sqlMigration,
  stagesOf,
  statesAt,
  untilRunning,
} from "./support";

const table = (number: number) =>
  generated(number, [`create table t${number} (id int)`], [`drop table t${number}`]);
const TABLES = "select tablename from pg_tables where tablename ~ '^t[0-9]' order by 1";

describe("applying and reverting", () => {
  test("goes forward and back to a number, and says what it does", async () => {
    const { url, rows } = await scratchDatabase();
    const all = [1, 2, 5].map(table);
    const events: string[] = [];
    const onProgress = (event: RunEvent) => "step" in event && events.push(event.kind);
    expect(await migrateAt(url, all, { number: 2, onProgress })).toEqual(["+1", "+2"]);
    expect(events).toEqual(["started", "finished", "started", "finished"]);
    expect(await migrateAt(url, all)).toEqual(["+5"]);
    expect(await migrateAt(url, all)).toEqual([]);
    expect(await migrateAt(url, all, { number: 1 })).toEqual(["-5", "-2"]);
    expect(await rows(TABLES)).toEqual([["t1"]]);
    expect(await migrateAt(url, all, { number: 0 })).toEqual(["-1"]);
    await expect(migrateAt(url, all, { number: 3 })).rejects.toThrow("no migration number 3");
  });

  test("listing, and migrating with nothing to do, create no table", async () => {
    const { url, rows } = await scratchDatabase();
    expect(await statesAt(url, [table(1)])).toEqual(["pending"]);
    await migrateAt(url, [table(1)], { number: 0 });
    expect(await rows("select to_regclass('automigrate_migrations')")).toEqual([[null]]);
  });

  test("carries on in Automigrate's table, and leaves the latest row as the current one", async () => {
    const { url, rows } = await scratchDatabase();
    await rows(`create table automigrate_migrations (id serial primary key,
      name varchar(255) not null unique, created_at timestamp default now())`);
    await rows("insert into automigrate_migrations values (default, '0001_auto', '2999-01-01')");
    expect(await migrateAt(url, [1, 2, 4].map(table))).toEqual(["+2", "+4"]);
    await migrateAt(url, [1, 2, 3, 4].map(table), { outOfOrder: true });
    expect(
      await rows("select left(name, 4)::int from automigrate_migrations order by created_at"),
    ).toEqual([[1], [2], [3], [4]]);
  });

  test("keeps its table where it is told to, in a schema that it makes", async () => {
    const { url, rows } = await scratchDatabase();
    await migrateAt(url, [table(1)], { table: { schema: "Ops $$", name: "my 'log'" } });
    expect(await rows(`select name from "Ops $$"."my 'log'"`)).toEqual([["0001_auto"]]);
  });

  test("refuses a table of that name that is something else", async () => {
    const { url, rows } = await scratchDatabase();
    await rows("create table book (title text)");
    await expect(migrateAt(url, [table(1)], { table: { name: "book" } })).rejects.toThrow(
      "public.book is not a migrations table",
    );
  });

  test("faking records a migration without running it", async () => {
    const { url, rows } = await scratchDatabase();
    expect(await migrateAt(url, [table(1)], { fake: true })).toEqual(["+1"]);
    expect(await statesAt(url, [table(1)])).toEqual(["applied"]);
    expect(await rows(TABLES)).toEqual([]);
  });

  test("runs nothing that was not confirmed", async () => {
    const { url } = await scratchDatabase();
    const all = [1, 2].map(table);
    await migrateAt(url, all);
    const confirmed = [{ migration: all[0]!, direction: "backward" as const }];
    await expect(migrateAt(url, all, { number: 0, confirmed })).rejects.toThrow("Review it again");
    expect(await statesAt(url, all)).toEqual(["applied", "applied"]);
  });

  test("a mistake in a later file stops it before the first is run", async () => {
    const { url, rows } = await scratchDatabase();
    await expect(migrateAt(url, [table(1), sqlMigration(2, "selct 1")])).rejects.toThrow("syntax");
    expect(await rows(TABLES)).toEqual([]);
  });

  test("loose statements run in one transaction, with no record", async () => {
    const { url, rows } = await scratchDatabase();
    const session = await sessionOn(url);
    const run = (...all: Parameters<typeof stagesOf>[0]) => runUnrecorded(session, stagesOf(all));
    await expect(run("create table t1 ()", "select 1 / 0")).rejects.toThrow("is unchanged");
    await run("create table t1 (id int)", outside("create index concurrently i on t1 (id)"));
    expect(await rows("select to_regclass('i'), to_regclass('automigrate_migrations')")).toEqual([
      ["i", null],
    ]);
  });
});

describe("a failure", () => {
  test("names the migration, statement, column, reason and state", async () => {
    const { url, rows } = await scratchDatabase();
    const failing = generated(2, [
      "create table t2 (n int)",
      "insert into t2 values (1000)",
      {
        sql: "alter table t2 alter n type numeric(2)",
        subject: { table: "t2", field: "n" },
        failure: "Some values of t2.n do not fit.",
      },
      "create table t3 ()",
    ]);
    const error = await failureOf(migrateAt(url, [table(1), failing]));
    expect(error.message).toMatchInlineSnapshot(`
      "Applying 0002_auto failed at t2.n: Some values of t2.n do not fit.
        Statement: alter table t2 alter n type numeric(2)
        PostgreSQL: SQLSTATE 22003, numeric field overflow
        Detail: A field with precision 2, scale 0 must round to an absolute value less than 10^2.
      It was rolled back: the database is as it was before 0002_auto. Those up to 0001_auto stay applied."
    `);
    expect(await rows(TABLES)).toEqual([["t1"]]);
    expect(await statesAt(url, [table(1), failing])).toEqual(["applied", "pending"]);
  });

  test.each(["select 1 / 0", "select '😀' frm x y", "select nothing"])(
    "is traced to its statement among thousands: %s",
    async (sql) => {
      const { url } = await scratchDatabase();
      const many = Array.from({ length: 3000 }, (_, n) => `select '😀😀😀😀😀😀', ${n} -- note`);
      const error = await failureOf(migrateAt(url, [generated(1, many.toSpliced(2500, 0, sql))]));
      expect(error.statement.sql).toBe(sql);
    },
  );

  test("does not show a password in the statement", async () => {
    const { url } = await scratchDatabase();
    const migration = sqlMigration(1, "alter role nobody_here password 's3''cret'");
    expect((await failureOf(migrateAt(url, [migration]))).message).not.toMatch(/s3|cret/);
  });

  test("of a deferred constraint leaves nothing either", async () => {
    const { url, rows } = await scratchDatabase();
    const migration = generated(1, [
      "create table t1 (id int unique deferrable initially deferred)",
      "insert into t1 values (1), (1)",
    ]);
    await expect(migrateAt(url, [migration])).rejects.toThrow(/duplicate key[^]*rolled back/);
    expect(await rows(TABLES)).toEqual([]);
  });

  test("comes of a migration that writes its own record, instead of an endless loop", async () => {
    const { url } = await scratchDatabase();
    const migration = sqlMigration(
      1,
      "insert into automigrate_migrations (name) values ('0001_sql')",
    );
    await expect(migrateAt(url, [migration])).rejects.toThrow("must not write to the migrations");
  });
});

describe("waiting", () => {
  test("cancelling stops the statement on the server", async () => {
    const { url, rows, client } = await scratchDatabase();
    const controller = new AbortController();
    const slow = generated(1, ["create table t1 ()", "select pg_sleep(600)"]);
    const failure = failureOf(migrateAt(url, [slow], { signal: controller.signal }));
    await untilRunning(client, "pg_sleep");
    controller.abort();
    expect(await failure).toBeInstanceOf(CancelledError);
    expect((await failure).message).toContain("as it was before 0001_auto");
    expect(
      await rows(
        "select from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()",
      ),
    ).toEqual([]);
    expect(await rows(TABLES)).toEqual([]);
  });

  test("the wait for another runner is explained, and ends", async () => {
    const { url, client } = await scratchDatabase();
    const controller = new AbortController();
    const slow = [generated(1, ["select pg_sleep(600)"])];
    const first = failureOf(migrateAt(url, slow, { signal: controller.signal }));
    const holder = await untilRunning(client, "pg_sleep");
    const events: RunEvent[] = [];
    const options = { limits: { lockWaitMs: 2500 }, onProgress: (e: RunEvent) => events.push(e) };
    const { message } = await failureOf(migrateAt(url, slow, options));
    expect(message).toContain(
      `another runner is migrating this database (process ${holder}, tablewright`,
    );
    expect(events).toEqual([{ kind: "waiting", message: expect.stringContaining("up to 2.5 s") }]);
    controller.abort();
    await first;
  });

  test("so does the wait for a session that has locked the migrations table", async () => {
    const { url } = await scratchDatabase();
    await migrateAt(url, [table(1)]);
    await holdOpen(url, "lock table automigrate_migrations");
    await expect(migrateAt(url, [table(1)], { limits: { lockWaitMs: 100 } })).rejects.toThrow(
      "another session has locked public.automigrate_migrations",
    );
  });

  const altering = [table(1), generated(2, ["alter table t1 add n int"])];

  test("it gives way to a long transaction, and names it", async () => {
    const { url } = await scratchDatabase();
    await migrateAt(url, altering, { number: 1 });
    await holdOpen(url, "select from t1");
    const limits = { lockTimeoutMs: 50, retries: 1 };
    await expect(migrateAt(url, altering, { limits })).rejects.toThrow(
      /lock timeout[^]*Holding locks: process \d+, the_app[^]*rolled back/,
    );
  });

  test("it succeeds on a later try once the table is free", async () => {
    const { url } = await scratchDatabase();
    await migrateAt(url, altering, { number: 1 });
    const finish = await holdOpen(url, "select from t1");
    const onProgress = ({ kind }: RunEvent) => kind === "waiting" && finish();
    const limits = { lockTimeoutMs: 50 };
    expect(await migrateAt(url, altering, { limits, onProgress })).toEqual(["+2"]);
  });
});

describe("SQL written by hand", () => {
  test("its own BEGIN and COMMIT do not split it from its record", async () => {
    const { url, rows } = await scratchDatabase();
    const text = "-- FORWARD\nBEGIN;\ncreate table t1 ();\nCOMMIT;\nselect 1 / 0;";
    const error = await failureOf(migrateAt(url, [sqlMigration(1, text)]));
    expect(error.offset).toBe(text.indexOf("select"));
    expect(await rows(TABLES)).toEqual([]);
  });

  test("it gets the isolation that it asks for", async () => {
    const { url, rows } = await scratchDatabase();
    const text = `begin isolation level serializable;
      create table t1 as select current_setting('transaction_isolation'); commit`;
    await migrateAt(url, [sqlMigration(1, text)]);
    expect(await rows("table t1")).toEqual([["serializable"]]);
  });

  test("without a backward part, reverting runs nothing and says so", async () => {
    const { url, rows } = await scratchDatabase();
    const all = [table(1), sqlMigration(2, "-- FORWARD\ninsert into t1 values (1)")];
    await migrateAt(url, all);
    const events: RunEvent[] = [];
    await migrateAt(url, all, { number: 1, onProgress: (event) => events.push(event) });
    expect(await rows("table t1")).toEqual([[1]]);
    expect(events).toContainEqual({
      kind: "warning",
      message: expect.stringMatching(/no backward/),
    });
  });

  test.each(["", "-- NO TRANSACTION\n"])(
    "its session state ends with it (%j)",
    async (directive) => {
      const { url, rows } = await scratchDatabase();
      await rows("create schema app");
      const leaky = sqlMigration(
        1,
        `${directive}create temporary table t2 (leaked int);
       prepare twice as select 1;
       select set_config('search_path', '', false);
       set statement_timeout = '1h';
       set session authorization pg_monitor;
       set role pg_read_all_stats;`,
      );
      const looking = sqlMigration(
        2,
        `prepare twice as select 1;
       create table t2 as select current_user::text, current_setting('statement_timeout');
       insert into t2 table t2`,
      );
      await migrateAt(`${url}?currentSchema=app`, [leaky, looking]);
      expect(await rows("table app.t2")).toEqual(Array(2).fill(["postgres", "0"]));
      expect(await rows("select count(*)::int from app.automigrate_migrations")).toEqual([[2]]);
    },
  );
});
