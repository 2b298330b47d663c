import { describe, expect, test } from "vitest";
import { repairHistory } from "../../src/database/runner/repair";
import { scratchDatabase } from "../support/postgres";
import { generated, historyAt, migrateAt, sessionOn, sqlMigration, statesAt } from "./support";

const table = (number: number, name = `t${number}`) =>
  generated(number, [`create table ${name} ()`], [`drop table ${name}`], name);
const RECORDS = "select name from automigrate_migrations order by created_at";

describe("a history that does not match the database", () => {
  test("an edited migration stops the runner until it is accepted", async () => {
    const { url } = await scratchDatabase();
    await migrateAt(url, [sqlMigration(1, "select 1")]);
    expect(await migrateAt(url, [sqlMigration(1, "SELECT\r\n  1; -- one")])).toEqual([]);
    const edited = [sqlMigration(1, "select 2"), table(2)];
    await expect(migrateAt(url, edited)).rejects.toThrow(
      "0001_sql was edited after it was applied",
    );
    expect(await statesAt(url, edited)).toEqual(["edited", "pending"]);
    expect(await repairHistory(await sessionOn(url), edited)).toEqual([
      "Accepted 0001_sql as it is now.",
    ]);
    expect(await migrateAt(url, edited)).toEqual(["+2"]);
  });

  test("Automigrate's records get their checksums at the first migrate", async () => {
    const { url, rows } = await scratchDatabase();
    await migrateAt(url, [sqlMigration(1, "select 1")]);
    await rows("alter table automigrate_migrations drop checksum, drop unfinished");
    const readOnly = `${url}?options=-c%20default_transaction_read_only=on`;
    expect(await migrateAt(readOnly, [sqlMigration(1, "select 2")])).toEqual([]);
    expect(await migrateAt(url, [sqlMigration(1, "select 2")])).toEqual([]);
    expect(await statesAt(url, [sqlMigration(1, "select 3")])).toEqual(["edited"]);
  });

  test("a record without a file stops the runner until it is forgotten", async () => {
    const { url, rows } = await scratchDatabase();
    await migrateAt(url, [table(1), table(2)]);
    await expect(migrateAt(url, [table(1)])).rejects.toThrow("0002_t2 is applied, but its file");
    await repairHistory(await sessionOn(url), [table(1)]);
    expect(await rows(RECORDS)).toEqual([["0001_t1"]]);
  });

  test("two migrations with one number are both named", async () => {
    const { url } = await scratchDatabase();
    await expect(migrateAt(url, [table(1, "a"), table(1, "b")])).rejects.toThrow(
      "0001_a and 0001_b have the same number",
    );
  });

  test("one merged late is applied only when asked for, or after going back", async () => {
    const { url } = await scratchDatabase();
    await migrateAt(url, [table(1), table(3)]);
    const all = [1, 2, 3].map((number) => table(number));
    await expect(migrateAt(url, all)).rejects.toThrow("0002_t2 is not applied, but the later 0003");
    expect(await migrateAt(url, all, { number: 2 })).toEqual(["-3", "+2"]);
  });

  test("one renumbered by a rebase is not applied twice", async () => {
    const { url, rows } = await scratchDatabase();
    await migrateAt(url, [table(1, "mine")]);
    const rebased = [table(1, "theirs"), table(2, "mine")];
    expect((await historyAt(url, rebased)).problems).toMatchObject([{ code: "out-of-order" }]);
    expect(await migrateAt(url, rebased, { outOfOrder: true })).toEqual(["+1"]);
    expect(await rows(RECORDS)).toEqual([["0001_theirs"], ["0002_mine"]]);
  });

  test("nor are two of one title that move into each other's names", async () => {
    const { url, rows } = await scratchDatabase();
    const named = (number: number, name: string) => sqlMigration(number, `create table ${name} ()`);
    await migrateAt(url, [named(1, "a"), named(2, "b")]);
    const rebased = [named(1, "theirs"), named(2, "a"), named(3, "b")];
    expect(await migrateAt(url, rebased, { outOfOrder: true })).toEqual(["+1"]);
    expect(await rows(RECORDS)).toEqual([["0001_sql"], ["0002_sql"], ["0003_sql"]]);
    expect(await statesAt(url, rebased)).toEqual(Array(3).fill("applied"));
  });
});

describe("a squashed migration", () => {
  const old = [1, 2, 3, 4].map((number) => table(number));
  const squash = (number: number, replaces: typeof old) => {
    const names = old.slice(0, number).map((_, index) => `t${index + 1}`);
    const forward = names.map((name) => `create table ${name} ()`);
    return { ...generated(number, forward, [`drop table ${names}`], "squashed"), replaces };
  };
  const nested = squash(3, [squash(2, old.slice(0, 2)), old[2]!]);
  const history = [nested, old[3]!];
  const COUNT = "select count(*)::int from pg_tables where tablename ~ '^t[0-9]'";

  test.each([
    [0, ["+3", "+4"]],
    [1, ["+2", "+3", "+4"]],
    [2, ["+3", "+4"]],
    [3, ["+4"]],
    [4, []],
  ])("lets a database at the old number %i reach the end, and go back", async (number, steps) => {
    const { url, rows } = await scratchDatabase();
    await migrateAt(url, old, { number });
    expect(await migrateAt(url, history)).toEqual(steps);
    expect(await rows(COUNT)).toEqual([[4]]);
    expect(await statesAt(url, history)).toEqual(["applied", "applied"]);
    await migrateAt(url, history, { number: 0 });
    expect(await rows(COUNT)).toEqual([[0]]);
    expect(await rows(RECORDS)).toEqual([]);
  });

  test("a number inside it is reached by the old migrations, unless it ran as a whole", async () => {
    const { url } = await scratchDatabase();
    expect(await migrateAt(url, history, { number: 1 })).toEqual(["+1"]);
    await migrateAt(url, history, { number: 0 });
    await migrateAt(url, history);
    await expect(migrateAt(url, history, { number: 2 })).rejects.toThrow("applied as a whole");
  });
});
