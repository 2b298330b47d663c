// Holds what the hazards claim against what a real PostgreSQL does.
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { openSession } from "../../src/database/connection/open-session";
import { serverTarget } from "../../src/database/connection/server-target";
import type { Session } from "../../src/database/connection/session";
import { preflight } from "../../src/database/review/preflight";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { readModels } from "../../src/models/read-models";
import { planMigration } from "../../src/plan/plan";
import { statementsOf, transaction } from "../../src/plan/stage";
import type { Statement } from "../../src/plan/statement";
import { NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../src/schema/schema";

let session: Session;

// One database for all the cases, since making one takes longer than a case does.
beforeAll(async () => {
  const open = (name: string) =>
    openSession(serverTarget(`${process.env.TEST_POSTGRES_URL}/${name}`, {}));
  const name = `hazards_${process.pid}`;
  const admin = await open("postgres");
  await admin.query(`create database ${name}`);
  session = await open(name);
  return async () => {
    await session.close();
    await admin.query(`drop database ${name} with (force)`);
    await admin.close();
  };
});

afterEach(async () => {
  await session.query("rollback");
  await session.batch(["drop schema public cascade", "create schema public"]);
});

const TYPES = `[:mood :enum {:choices ["a" "b"]}] [:positive :domain {:type :integer :check [:> :value 0]}] [:plain :domain {:type :integer}]`;

/** The table `t`, with `fields` after its id and then any other keys, beside `parent`. */
function modelsOf(text: string) {
  const [fields, rest = "", types = TYPES] = text.split(" | ");
  const file = readModels(`{:db/types [${types}]
    :parent [[:id :integer {:primary-key true}]]
    :t {:fields [[:id :integer] ${fields}] ${rest}}}`);
  expect(file.problems).toEqual([]);
  return file;
}

/** Builds the first models, with a row for each value of `x`, and plans the way to the second. */
async function prepare(from: string, to: string, values: string) {
  const [before, after] = [modelsOf(from), modelsOf(to)];
  await session.batch([
    ...statementsOf(planMigration(EMPTY_SCHEMA, before.schema, NO_HINTS)).map(({ sql }) => sql),
    "insert into parent values (1)",
    ...values.split(" ").map((value, id) => `insert into t (id, x) values (${id}, ${value})`),
  ]);
  return statementsOf(planMigration(before.schema, after.schema, after.hints));
}

const LOOK = `select relfilenode::text as file,
    pg_stat_get_xact_numscans(oid) + pg_stat_get_xact_tuples_updated(oid) as work,
    pg_stat_get_xact_tuples_updated(oid) as updated,
    array(select mode from pg_locks where relation = c.oid and pid = pg_backend_pid()) as locks
  from pg_class c where relname = 't'`;

type Look = { file: string; work: string; updated: string; locks: string[] };

/** What others suffer while the statement goes through the rows. A moment's lock does not count. */
function suffered(before: Look, after: Look) {
  const rewritten = before.file !== after.file;
  if (!rewritten && before.work === after.work) return [];
  if (after.locks.includes("AccessExclusiveLock")) {
    return rewritten ? ["blocks-reads", "rewrites-table"] : ["blocks-reads"];
  }
  const stopsWriters = after.locks.some((mode) =>
    /^(Share|ShareRowExclusive|Exclusive)Lock/.test(mode),
  );
  return stopsWriters || before.updated !== after.updated ? ["blocks-writes"] : [];
}

async function expectTrueClaims(statements: readonly Statement[]) {
  expect(statements).not.toEqual([]);
  const look = async () => (await session.query<Look>(LOOK))[0]!;
  const observed: string[] = [];
  await session.query("begin");
  for (const { sql } of statements) {
    const before = await look();
    await session.query(sql);
    observed.push(...suffered(before, await look()));
  }
  const claimed = statements.flatMap(({ hazards }) => hazards.map(({ kind }) => kind));
  const summary = (kinds: string[]) =>
    [...new Set(kinds)]
      .filter((kind) => /^(blocks|rewrites)/.test(kind))
      .filter((kind) => kind !== "blocks-writes" || !kinds.includes("blocks-reads"))
      .sort();
  expect(summary(claimed), statements.map(({ sql }) => sql).join(";\n")).toEqual(summary(observed));
}

const INTEGER = "[:x :integer]";
const index = (options: string) => `:indexes [[:i :btree {:fields [:x] ${options}}]]`;
const check = (options: string) => `:constraints [[:c :check {:check [:> :x 0] ${options}}]]`;
const reference = (options: string) =>
  `:constraints [[:c :foreign-key {:fields [:x] :references [:parent [:id]] ${options}}]]`;

describe("locks and rewrites", () => {
  test.each([
    "[:x :integer] [:y :text]",
    "[:x :integer] [:y :integer {:default 1 :null false}]",
    "[:x :integer] [:y :timestamptz {:default [:now]}]",
    "[:x :integer] [:y :timestamptz {:default [:clock-timestamp]}]",
    "[:x :integer] [:y :uuid {:default [:gen-random-uuid]}]",
    `[:x :integer] [:y :float {:default [:raw "random() * 2"]}]`,
    "[:x :integer] [:y :serial]",
    "[:x :integer] [:y :bigint {:identity :always}]",
    "[:x :integer] [:y :integer {:generated [:* :x 2]}]",
    "[:x :integer] [:y :integer {:generated [:* :x 2] :virtual true}]",
    "[:x :integer] [:y [:domain :positive]]",
    "[:x :integer] [:y [:domain :plain]]",
    "[:x :integer] [:y :integer {:unique true}]",
    "[:x :integer] [:y :integer {:index true}]",
    "[:x :integer] [:y :integer {:check [:> :y 0]}]",
    "[:x :integer] [:y :integer {:foreign-key :parent/id}]",
    "[:x :integer] [:y :integer {:migrate {:backfill :x}}]",
    "[:x :integer] [:y :integer {:null false :migrate {:backfill :x}}]",
    "[:y :integer {:migrate {:renamed-from :x}}]",
    "[:y :text]",
    "[:x :integer {:null false}]",
    "[:x :integer {:default 1}]",
    `[:x :integer {:comment "so"}]`,
    "[:x :integer {:unique true}]",
    "[:x :integer {:primary-key true}]",
    "[:x :integer {:check [:> :x 0]}]",
    "[:x :integer {:foreign-key :parent/id}]",
    "[:x :integer {:identity :by-default}]",
    "[:x :serial]",
    "[:x :integer {:migrate {:using [:+ :x 1]}}]",
    "[:x [:domain :positive]]",
    "[:x [:domain :plain]]",
    `${INTEGER} | ${index("")}`,
    `${INTEGER} | ${index(":unique true")}`,
    `${INTEGER} | ${check(":not-valid true")}`,
    `${INTEGER} | ${reference(":not-valid true")}`,
    `${INTEGER} | :unlogged true`,
    `${INTEGER} | :with {:fillfactor 70}`,
  ])("an integer becomes %s", async (to) => {
    await expectTrueClaims(await prepare(INTEGER, to, "1"));
  });

  test.each([
    [":integer", ":bigint", "1"],
    [":bigint", ":integer", "1"],
    [":integer", ":text", "1"],
    [":text", ":integer", "'1'"],
    [":real", ":double-precision", "1"],
    ["[:varchar 5]", "[:varchar 9]", "'a'"],
    ["[:varchar 9]", "[:varchar 5]", "'a'"],
    ["[:varchar 5]", ":text", "'a'"],
    [":text", ":varchar", "'a'"],
    [":text", "[:varchar 5]", "'a'"],
    ["[:char 2]", "[:char 5]", "'a'"],
    ["[:numeric 5 2]", "[:numeric 9 2]", "1"],
    ["[:numeric 5 2]", "[:numeric 9 3]", "1"],
    ["[:numeric 5 2]", ":numeric", "1"],
    ["[:timestamp 3]", "[:timestamp 6]", "'2020-01-01'"],
    [":timestamp", "[:timestamp 3]", "'2020-01-01'"],
    [":date", ":timestamp", "'2020-01-01'"],
    ["[:varbit 2]", "[:varbit 5]", "'1'"],
    [":cidr", ":inet", "'10.0.0.0/8'"],
    [":json", ":jsonb", "'1'"],
    [":text", "[:enum :mood]", "'a'"],
    ["[:enum :mood]", ":text", "'a'"],
    ["[:domain :positive]", ":integer", "1"],
    [`[:varchar 5] {:array "[]"}`, `[:varchar 9] {:array "[]"}`, "'{a}'"],
    [`[:varchar 5] {:array "[]"}`, `:varchar {:array "[]"}`, "'{a}'"],
    [":text {:index true}", `:text {:index true :collate "C"}`, "'a'"],
    ["[:varchar 5] {:index true}", "[:varchar 9] {:index true}", "'a'"],
    ["[:varchar 5] {:unique true}", ":text {:unique true}", "'a'"],
    [`[:varchar 5] {:check [:<> :x ""]}`, `[:varchar 9] {:check [:<> :x ""]}`, "'a'"],
    [":integer {:null false}", ":integer", "1"],
    [":integer {:index true}", ":integer", "1"],
    [
      ":integer {:foreign-key :parent/id}",
      ":integer {:foreign-key :parent/id :on-delete :cascade}",
      "1",
    ],
  ])("%s becomes %s", async (from, to, value) => {
    await expectTrueClaims(await prepare(`[:x ${from}]`, `[:x ${to}]`, value));
  });

  const mood = (options: string) => `[:x [:enum :mood]] |  | [:mood :enum {${options}}]`;
  const domain = (options: string) =>
    `[:x [:domain :d]] |  | [:d :domain {:type :integer ${options}}]`;

  test.each([
    [`${INTEGER} | ${check(":not-valid true")}`, `${INTEGER} | ${check("")}`, "1"],
    [`${INTEGER} | ${reference(":not-valid true")}`, `${INTEGER} | ${reference("")}`, "1"],
    [`${INTEGER} | ${index("")}`, `${INTEGER} | ${index(":where [:> :x 0]")}`, "1"],
    [mood(`:choices ["a" "b"]`), mood(`:choices ["a" "b" "c"]`), "'a'"],
    [mood(`:choices ["a" "b"]`), mood(`:choices ["a"]`), "'a'"],
    [mood(`:choices ["a" "b"]`), mood(`:choices ["a" "c"] :migrate {:choices {"b" "c"}}`), "'a'"],
    [domain(""), domain(":check [:> :value 0]"), "1"],
    [domain(""), domain(":null false"), "1"],
  ])("%s becomes %s", async (from, to, value) => {
    await expectTrueClaims(await prepare(from, to, value));
  });

  test.each([
    "alter table t add y int not null default 1",
    "alter table t add y uuid default gen_random_uuid()",
    "alter table t add y bigserial",
    "alter table t add y int generated always as identity",
    "alter table t add y int generated always as (x) stored",
    "alter table t add y int unique",
    "alter table t add y int check (y > 0)",
    "alter table t add y int references parent",
    "alter table t add y int default 1 references parent",
    "alter table t alter x type bigint",
    "alter table t alter x set not null",
    "alter table t add check (x > 0)",
    "alter table t add constraint c check (x > 0) not valid",
    "alter table t add foreign key (x) references parent",
    "alter table t add primary key (x)",
    "alter table t set unlogged",
    "alter table t drop x",
    "create index on t (x)",
    "update t set x = 2",
    "alter table t add y int; update t set y = x",
    "alter table t add foreign key (x) references parent not valid; create index on t (x)",
  ])("by hand: %s", async (sql) => {
    await prepare(INTEGER, INTEGER, "1");
    await expectTrueClaims(statementsOf((await readSqlMigration(sql)).forward));
  });
});

describe("probes", () => {
  const renamed = ":migrate {:renamed-from :x}";

  test.each([
    [INTEGER, "[:x :integer {:null false}]", "1 null null", [2]],
    [INTEGER, "[:x :integer {:null false}]", "1 2", [0]],
    [INTEGER, `[:y :integer {:null false ${renamed}}]`, "1 null", [1]],
    [INTEGER, "[:x :integer] [:y :text {:null false}]", "1 2 3", [3]],
    [INTEGER, "[:y :text]", "1 2 null", [2]],
    [INTEGER, "[:x :integer {:migrate {:recreate true}}]", "1 2 null", [2]],
    [INTEGER, "[:x :integer {:unique true}]", "1 1 1 2 2 3 null null", [2]],
    [INTEGER, "[:x :integer {:unique true}]", "1 null null", [0]],
    [INTEGER, "[:x :integer {:primary-key true}]", "1 1 null", [1, 1]],
    [INTEGER, `${INTEGER} | ${index(":unique true :nulls-not-distinct true")}`, "1 null null", [1]],
    [INTEGER, `${INTEGER} | ${index(":unique true :where [:> :x 1]")}`, "1 1 2 2", [1]],
    [INTEGER, "[:x :integer {:check [:> :x 0]}]", "1 0 -1 null", [2]],
    [INTEGER, `[:y :integer {:check [:> :y 0] ${renamed}}]`, "1 0", [1]],
    [INTEGER, "[:x :integer {:foreign-key :parent/id}]", "1 7 8 null", [2]],
    [INTEGER, "[:x :integer {:foreign-key :parent/id}]", "1 null", [0]],
    [`${INTEGER} | ${check(":not-valid true")}`, `${INTEGER} | ${check("")}`, "1", [0]],
    [INTEGER, "[:x :smallint]", "1 40000 50000", [2]],
    [INTEGER, "[:x :boolean]", "0 1 2", [1]],
    ["[:x :text]", "[:x [:varchar 2]]", "'ab' 'abc' 'abcd' null", [2]],
    ["[:x :text]", "[:x :integer]", "'007' 'seven' '1.5' null", [2]],
    ["[:x :text]", "[:x :integer]", "'1' '99999999999'", [1]],
    ["[:x :text]", "[:x :uuid]", "'no'", [1]],
    ["[:x :text]", "[:x [:enum :mood]]", "'a' 'z' null", [1]],
    ["[:x [:numeric 5 2]]", "[:x [:numeric 5 1]]", "1.5 1.25 1.75", [2]],
    ["[:x :timestamp]", "[:x :date]", "'2020-01-01' '2020-01-01T10:00'", [1]],
    [
      "[:x [:enum :mood]]",
      `[:x [:enum :mood]] |  | [:mood :enum {:choices ["a"]}]`,
      "'a' 'b' 'b'",
      [2],
    ],
    [
      "[:x [:enum :mood]]",
      `[:x [:enum :mood]] |  | [:mood :enum {:choices ["a"] :migrate {:choices {"b" "a"}}}]`,
      "'a' 'b' 'b'",
      [2],
    ],
  ])("%s to %s with the rows %s counts %j", async (from, to, values, counts) => {
    const statements = await prepare(from, to, values);
    const findings = await preflight(session, [{ stages: [transaction(statements)] }], {
      timeLimitMs: 60_000,
    });
    // Where a value cannot even be cast, a probe finds the first of them but gives no count.
    const found = findings.map(({ count, outcome }, index) =>
      count === undefined && outcome === "found" && counts[index] ? counts[index] : count,
    );
    expect(found).toEqual(counts);

    const foreseen = findings.some((it) => it.hazard.kind === "can-fail" && it.outcome === "found");
    const running = session.batch(["begin", ...statements.map(({ sql }) => sql)]);
    expect(
      await running.then(
        () => false,
        () => true,
      ),
    ).toBe(foreseen);
  });

  test("rows that a domain's check would refuse are not called clear", async () => {
    const statements = await prepare(INTEGER, "[:x [:domain :positive]]", "1 0");
    const findings = await preflight(session, [{ stages: [transaction(statements)] }]);
    expect(statements.flatMap(({ hazards }) => hazards.map(({ kind }) => kind))).toContain(
      "can-fail",
    );
    expect(findings.map(({ outcome }) => outcome)).not.toContain("clear");
  });
});
