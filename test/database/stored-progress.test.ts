// The column `unfinished` is a released format. Databases hold values such as these.
import { expect, test } from "vitest";
import type { Migration } from "../../src/database/migration";
import { scratchDatabase } from "../support/postgres";
import { failureOf, generated, migrateAt, outside, sqlMigration, statesAt } from "./support";

const base = sqlMigration(1, "create table t (n int); insert into t values (1), (1)");
const INDEXES = "select indisvalid from pg_index where indrelid = 't'::regclass";

const planned = generated(
  2,
  [
    "alter table t add a int",
    "alter table t add b int",
    outside("create unique index concurrently i on t (n)"),
  ],
  ["alter table t drop a, drop b", outside("drop index concurrently if exists i")],
);
const PLANNED = {
  direction: "forward",
  done: 2,
  checksum: "6cfd9467c223fe41a83ccd37b8f97e64cdd0e2f03836d255c262c21304a9d496",
};
const BEGUN = {
  ...PLANNED,
  begun: {
    checksum: "aedba910433cf65ec572f3e77fbe3ccf38ce77e456dcd2bd18e1ef7890a9af3f",
    indexes: [],
  },
};

const byHand = (forward: string) =>
  sqlMigration(
    2,
    `-- NO TRANSACTION\n-- FORWARD\n${forward}\n-- BACKWARD
     delete from t where n = 2; begin; delete from t where n = 3; drop table t; commit`,
  );
const written = byHand(`begin; insert into t values (2); insert into t values (3); commit;
  insert into t values (4); create unique index concurrently i on t (n)`);
const WRITTEN = {
  direction: "forward",
  done: 3,
  checksum: "ef1ef7b8fddbd5fe859687eb2222878748a82a2d8174e64c69cd0907ae3352f9",
};
const REVERTING = {
  direction: "backward",
  done: 1,
  checksum: "2481cdd166846ceb0ecd51fb6526d09ea52e8047d76491fb2626e0b7fda24bb6",
};

/** A database where `sql` has run, and the row of `migration` says so. */
async function leftAt(migration: Migration, unfinished: object, sql: string) {
  const database = await scratchDatabase();
  await migrateAt(database.url, [base]);
  await database.client.query(sql);
  await database.rows(
    "insert into automigrate_migrations (name, checksum, unfinished) values ($1, $2, $3)",
    [migration.name, await migration.checksum(), unfinished],
  );
  return database;
}

test.each([
  [PLANNED, planned],
  [WRITTEN, written],
])("progress is counted in statements: %j", async (stored, migration) => {
  const { url, rows } = await scratchDatabase();
  await failureOf(migrateAt(url, [base, migration]));
  expect(await rows("select unfinished from automigrate_migrations where id > 1")).toEqual([
    [stored],
  ]);
});

test.each([
  ["after its transaction", PLANNED, "select"],
  ["with its index built", BEGUN, "create unique index i on t (n)"],
  ["by a release that planned otherwise", { ...PLANNED, done: 5, checksum: "other" }, "select"],
])("a generated migration left %s is resumed, or reverted", async (_, stored, built) => {
  const sql = `truncate t; alter table t add a int, add b int; ${built}`;
  const resumed = await leftAt(planned, stored, sql);
  expect(await migrateAt(resumed.url, [base, planned])).toEqual(["+2"]);
  expect(await resumed.rows(INDEXES)).toEqual([[true]]);

  const reverted = await leftAt(planned, stored, sql);
  expect(await migrateAt(reverted.url, [base, planned], { number: 1 })).toEqual(["-2"]);
  expect(await reverted.rows(INDEXES)).toEqual([]);
});

test.each([
  ["as it was", written, []],
  [
    "with a block that now spans the place",
    byHand(`insert into t values (2); insert into t values (3);
      begin; insert into t values (4); insert into t values (5); insert into t values (6); commit`),
    [[5], [6]],
  ],
])("a file %s goes on after the statements that ran", async (_, migration, added) => {
  const { url, rows } = await leftAt(written, WRITTEN, "truncate t");
  expect(await migrateAt(url, [base, migration])).toEqual(["+2"]);
  expect(await rows("table t order by n")).toEqual(added);
});

test("a revert goes on after the statements that ran", async () => {
  const { url, rows } = await leftAt(written, REVERTING, "select");
  expect(await migrateAt(url, [base, written], { number: 1 })).toEqual(["-2"]);
  expect(await rows("select to_regclass('t')")).toEqual([[null]]);
  expect(await statesAt(url, [base, written])).toEqual(["applied", "pending"]);
});
