import { expect, test } from "vitest";
import { scratchDatabase } from "../support/postgres";
import {
  failureOf,
  generated,
  holdOpen,
  migrateAt,
  outside,
  sqlMigration,
  statesAt,
  untilRunning,
} from "./support";

const INDEXES = `select indexrelid::regclass::text, indisvalid from pg_index
  where indrelid = 't'::regclass order by 1`;
const base = sqlMigration(1, "create table t (n int); insert into t values (1), (1)");
const byHand = (text: string) => sqlMigration(2, `-- NO TRANSACTION\n-- FORWARD\n${text}`);

const uniqueIndex = generated(
  2,
  ["alter table t add m int", outside("create unique index concurrently i on t (n)")],
  ["alter table t drop m", outside("drop index concurrently if exists i")],
);

test("a failed concurrent build leaves no invalid index, and is resumed", async () => {
  const { url, rows } = await scratchDatabase();
  const all = [base, uniqueIndex];
  await expect(migrateAt(url, all)).rejects.toThrow(
    /could not create unique index[^]*0002_auto is unfinished: 1 of its 2 statements/,
  );
  expect(await rows(INDEXES)).toEqual([]);
  expect(await statesAt(url, all)).toEqual(["applied", "unfinished"]);
  await rows("delete from t");
  expect(await migrateAt(url, all)).toEqual(["+2"]);
  expect(await rows(INDEXES)).toEqual([["i", true]]);
});

test("an unfinished migration can be reverted instead", async () => {
  const { url, rows } = await scratchDatabase();
  await failureOf(migrateAt(url, [base, uniqueIndex]));
  expect(await migrateAt(url, [base, uniqueIndex], { number: 1 })).toEqual(["-2"]);
  expect(await rows("table t")).toEqual([[1], [1]]);
});

test("an unfinished migration that was generated anew is not taken for half done", async () => {
  const { url } = await scratchDatabase();
  await failureOf(migrateAt(url, [base, uniqueIndex]));
  const other = generated(2, ["alter table t add o int", outside("select")], ["select"]);
  await expect(migrateAt(url, [base, other])).rejects.toThrow("were edited since");
  await expect(migrateAt(url, [base, other], { number: 1 })).rejects.toThrow("were edited since");
});

test("one that failed before it did anything is simply pending", async () => {
  const { url } = await scratchDatabase();
  const all = [base, byHand("create unique index concurrently on t (n)")];
  await expect(migrateAt(url, all)).rejects.toThrow("as it was before 0002_sql");
  expect(await statesAt(url, all)).toEqual(["applied", "pending"]);
});

test.each([
  ["create index concurrently i on t (n)", ["i", "old"]],
  ["create index concurrently if not exists i on t (n)", ["i", "old"]],
  ["create index concurrently on t (n)", ["old", "t_n_idx"]],
  ["reindex index concurrently old", ["old"]],
  ["drop index concurrently old", []],
])("after its connection is killed, this is done once and left valid: %s", async (sql, names) => {
  const { url, rows, client } = await scratchDatabase();
  const all = [base, byHand(sql)];
  await migrateAt(url, all, { number: 1 });
  await rows("create index old on t (n)");
  const finish = await holdOpen(url, "insert into t values (2)");
  const failure = failureOf(migrateAt(url, all));
  const id = await untilRunning(client, "concurrently", "wait_event = 'virtualxid'");
  await rows("select pg_terminate_backend($1)", [id]);
  expect((await failure).message).toMatch(/was lost[^]*unfinished/);
  expect((await rows(INDEXES)).some(([, valid]) => !valid)).toBe(true);
  await finish();
  await migrateAt(url, all);
  expect(await rows(INDEXES)).toEqual(names.map((name) => [name, true]));
});

test("an index of the same name that was there before is not taken for its own", async () => {
  const { url, rows } = await scratchDatabase();
  const all = [base, byHand("select 1; create index concurrently i on t (n)")];
  await migrateAt(url, all, { number: 1 });
  await rows("create index i on t ((n + 1))");
  await expect(migrateAt(url, all)).rejects.toThrow("already exists");
  await expect(migrateAt(url, all)).rejects.toThrow("already exists");
  expect(await rows(INDEXES)).toEqual([["i", true]]);
});

test("what has run is not run again, the rest may be corrected, and settings hold", async () => {
  const { url, rows } = await scratchDatabase();
  await rows("create schema app; create table app.t (n int)");
  const text = (first: number, last: string) =>
    byHand(`set search_path = app; insert into t values (${first});
      begin; insert into t values (2); insert into t values (${last}); commit;
      create index concurrently i on t (n)`);
  await expect(migrateAt(url, [base, text(1, "1 / 0")])).rejects.toThrow("2 of its 5 statements");
  await expect(migrateAt(url, [base, text(9, "3")])).rejects.toThrow("were edited since");
  await migrateAt(url, [base, text(1, "3")]);
  expect(await rows("table app.t order by n")).toEqual([[1], [2], [3]]);
  expect(await rows("select to_regclass('app.i')")).toEqual([["app.i"]]);
  expect(await statesAt(url, [base, text(1, "3")])).toEqual(["applied", "applied"]);
});

test("a block that commits, and a new enum value, run under the directive and point to it", async () => {
  const { url, rows } = await scratchDatabase();
  await rows("create type mood as enum ()");
  const text = `alter type mood add value 'glad'; select 'glad'::mood; vacuum t;
    do $$ begin insert into t values (5); commit; insert into t values (6); end $$`;
  await expect(
    migrateAt(url, [base, sqlMigration(2, text.replace("vacuum t;", ""))]),
  ).rejects.toThrow("-- NO TRANSACTION");
  await migrateAt(url, [base, byHand(text)]);
  expect(await rows("select n from t where n > 1 order by n")).toEqual([[5], [6]]);
});

test("an interrupted revert is finished before the migration is applied again", async () => {
  const { url, rows } = await scratchDatabase();
  const all = [
    base,
    byHand("create table a (); create table b ()\n-- BACKWARD\ndrop table a; drop table b"),
  ];
  await migrateAt(url, all);
  await rows("create view needs_b as table b");
  await expect(migrateAt(url, all, { number: 1 })).rejects.toThrow("1 of its 2 statements");
  await rows("drop view needs_b");
  expect(await migrateAt(url, all)).toEqual(["-2", "+2"]);
  expect(await statesAt(url, all)).toEqual(["applied", "applied"]);
});
