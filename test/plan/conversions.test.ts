import { expect, test } from "vitest";
import { statementsOf } from "../../src/plan/stage";
import { canCompare, hasCast } from "../../src/schema/casts";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { typeSql } from "../../src/schema/sql-text";
import { COLUMN_TYPES } from "../../src/models/language/language";
import { builtin } from "../../src/schema/builtin-types";
import { isSerial } from "../../src/schema/column-type";
import { backward, between, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

const ARRAY = '{:array "[]"}';

/** From, to, a value that comes through with what it becomes, and values that would be harmed. */
const CONVERSIONS = [
  ["[:varchar 9]", "[:varchar 3]", "abc", "abc", ["abcd", "abc "]],
  [":text", "[:char 3]", "ab", "ab", ["abcd"]],
  [":integer", "[:varchar 2]", "12", "12", ["123"]],
  [":bigint", ":smallint", "7", "7", ["70000"]],
  ["[:numeric 8 3]", "[:numeric 8 1]", "1.5", "1.5", ["1.55"]],
  [":numeric", ":integer", "2.00", "2", ["2.5"]],
  [":numeric", ":real", "0.1", "0.1", ["0.123456789"]],
  [":numeric", ":money", "1.25", "$1.25", ["1.255"]],
  [":bigint", ":float", "42", "42", ["9007199254740993"]],
  [":float", ":real", "0.5", "0.5", ["0.1234567890123"]],
  [":float", ":integer", "3", "3", ["3.5"]],
  [":float", ":numeric", "0.30000000000000004", "0.30000000000000004", []],
  [":integer", ":boolean", "1", "true", ["2"]],
  [":text", ":integer", "007", "7", ["seven", "1.5"]],
  [":text", "[:numeric 5 2]", "1.2", "1.20", ["1.234"]],
  [":text", ":real", "1.5", "1.5", ["16777217"]],
  [":text", ":date", "2020-02-29", "2020-02-29", ["2020-02-29 10:00"]],
  [":text", ":time", "10:00", "10:00:00", ["2020-02-29 10:00", "10:00+05"]],
  [
    ":text",
    "[:timestamp 0]",
    "2020-02-29 10:00",
    "2020-02-29 10:00:00",
    ["2020-02-29 10:00:00.5", "2020-02-29 10:00+05"],
  ],
  [":text", "[:bit 2]", "10", "10", ["101", "1"]],
  [":text", ":money", "1.25", "$1.25", ["1.255"]],
  [":text", '[:raw "character varying(2)"]', "ab", "ab", ["abc"]],
  [":timestamp", ":date", "2020-02-29", "2020-02-29", ["2020-02-29 10:00"]],
  [":timestamp", ":time", null, null, ["2020-02-29 10:00"]],
  [
    ":timestamptz",
    "[:timestamptz 0]",
    "2020-02-29 10:00+00",
    "2020-02-29 10:00:00+00",
    ["2020-02-29 10:00:00.5+00"],
  ],
  [":interval", ":time", "2 hours", "02:00:00", ["26 hours"]],
  [":json", ":jsonb", '{"a":1}', '{"a": 1}', ['{"a":1,"a":2}']],
  [":jsonb", ":integer", "2", "2", ["2.5", "null"]],
  [":inet", ":cidr", "10.0.0.0/8", "10.0.0.0/8", ["10.0.0.1/8"]],
  [":varbit", "[:bit 2]", "10", "10", ["101"]],
  [":box", ":point", "(1,1),(1,1)", "(1,1)", ["(0,0),(2,2)"]],
  [`[:varchar 9] ${ARRAY}`, `[:varchar 2] ${ARRAY}`, "{ab,NULL}", "{ab,NULL}", ["{ab,abc}"]],
  [`:numeric ${ARRAY}`, `:integer ${ARRAY}`, "{{1},{2}}", "{{1},{2}}", ["{1,2.5}"]],
  [`:text ${ARRAY}`, `[:numeric 5 1] ${ARRAY}`, "{1.5}", "{1.5}", ["{1.55}"]],
  [":text", `[:varchar 3] ${ARRAY}`, "a,b", '{"a,b"}', ["abcd"]],
  [`:integer ${ARRAY}`, ":integer", "[5:5]={7}", "7", ["{1,2}", "{}", "{{1}}"]],
] as const;

test("a change of type carries values over whole, or fails and names the column", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query("set timezone = 'UTC'; set lc_monetary = 'C'");
  for (const [from, to, value, converted, harmed] of CONVERSIONS) {
    const first = generate(EMPTY_SCHEMA, `{:t [[:amount ${from}]]}`);
    const change = generate(first.after, `{:t [[:amount ${to}]]}`);
    await run(client, forward(first));
    for (const one of harmed) {
      await client.query("insert into t values ($1)", [one]);
      await expect(run(client, forward(change)), `${one}: ${from} to ${to}`).rejects.toThrow(
        "t.amount holds a value",
      );
      await client.query("delete from t");
    }
    await client.query("insert into t values ($1), (null)", [value]);
    await run(client, forward(change));
    expect(await rows("select amount::text from t order by 1"), `${from} to ${to}`).toEqual([
      [converted],
      [null],
    ]);
    await client.query("drop table t");
  }
});

const TYPES = [
  ...new Map(
    COLUMN_TYPES.filter(({ name }) => !["enum", "domain", "raw"].includes(name))
      .map(({ name }) => builtin(name.replaceAll("-", "_")))
      .filter((type) => !isSerial(type))
      .map((type) => [typeSql(type, EMPTY_SCHEMA), type]),
  ).entries(),
];

const TRY = `create function works(command text) returns boolean language plpgsql as $$
  begin execute command; raise exception 'undo';
  exception when raise_exception then return true; when others then return false; end $$`;

test("the casts are those that PostgreSQL has", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query(TRY);
  // Those between integers and bytea came only with PostgreSQL 18.
  const found = await rows(
    `select a, b from unnest($1::text[]) a, unnest($1::text[]) b
     where works(format('select null::%s::%s', a, b)) and not (array[a, b] @> '{bytea}' and a || b ~ 'int')`,
    [TYPES.map(([sql]) => sql)],
  );
  const known = TYPES.flatMap(([a, from]) =>
    TYPES.filter(([, to]) => hasCast(from, to)).map(([b]) => [a, b]),
  );
  expect(known.map(String).sort()).toEqual(found.map(String).sort());
});

test("every cast gives a conversion that PostgreSQL accepts, both ways", async () => {
  const { client } = await scratchDatabase();
  const pairs = TYPES.flatMap(([, from]) =>
    TYPES.filter(([, to]) => to !== from && hasCast(from, to)).map(([, to]) => [from, to]),
  );
  for (const array of ["", ARRAY]) {
    // PostgreSQL alters narrow tables much faster than one wide one.
    const models = (side: number) => {
      const fields = pairs.map((pair, index) => `[:c${index} :${pair[side].name} ${array}]`);
      return `{${fields.map((field, index) => (index % 10 === 0 ? `:t${index} [${fields.slice(index, index + 10).join(" ")}]` : "")).join(" ")}}`;
    };
    const first = generate(EMPTY_SCHEMA, models(0));
    const change = generate(first.after, models(1));
    const plans = [forward(first), forward(change), backward(change), backward(first)];
    await expect(
      client.query(plans.flatMap((plan) => statementsOf(plan).map(({ sql }) => sql)).join(";")),
    ).resolves.toBeDefined();
  }
});

test("a foreign key may have exactly the types that PostgreSQL accepts", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query(TRY);
  const keys = TYPES.filter(
    ([sql]) =>
      /int$|^integer|char|text|numeric|real|double|^date$|^time|^interval|uuid|bit|inet|cidr/.test(
        sql,
      ) && sql !== "point",
  );
  const names = keys.map(([sql]) => sql);
  await client.query(`create table t (${names.map((sql) => `"${sql}" ${sql} unique`).join()})`);
  const found = await rows(
    `select a, b from unnest($1::text[]) a, unnest($1::text[]) b
     where works(format('alter table t add foreign key (%I) references t (%I)', a, b))`,
    [names],
  );
  const known = keys.flatMap(([a, from]) =>
    keys.filter(([, to]) => canCompare(from, to, EMPTY_SCHEMA)).map(([b]) => [a, b]),
  );
  expect(known.map(String).sort()).toEqual(found.map(String).sort());
});

test("a conversion without a cast asks for :using", () => {
  const { problems } = forward(between("{:t [[:at :date]]}", "{:t [[:at :integer]]}"));
  expect(problems).toMatchObject([
    {
      severity: "error",
      message: expect.stringMatching(/no cast from date to integer.*:using/),
      subject: { table: "t", field: "at" },
    },
  ]);
});

test("a conversion that cannot be reverted is a warning", () => {
  const change = between(
    "{:t [[:at :date]]}",
    '{:t [[:at :integer {:migrate {:using [:date-part "year" :at]}}]]}',
  );
  expect(forward(change).problems).toMatchObject([
    { severity: "warning", message: expect.stringContaining(":using-back") },
  ]);
});

test("a new partition key is refused with a way out", () => {
  const models = (key: string) =>
    `{:t {:fields [[:a :integer] [:b :integer]] :partition-by [:range ${key}]}}`;
  expect(forward(between(models(":a"), models(":b"))).problems).toMatchObject([
    { severity: "error", code: "partition-key" },
  ]);
});

test.each([":rate", ":double"])("a :using may not read %s before its backfill", (source) => {
  const models = `{:t [[:price :bigint {:migrate {:using [:* :price ${source}] :using-back :price}}]
                       [:rate :integer {:migrate {:backfill 100}}]
                       [:double :integer {:generated [:* :rate 2]}]]}`;
  expect(forward(between("{:t [[:price :integer]]}", models)).problems).toMatchObject([
    { severity: "error", message: expect.stringMatching(/t\.price reads t\.rate, which is empty/) },
  ]);
});

test("a virtual column that becomes a plain one keeps its values, in both directions", async () => {
  const { client, rows } = await scratchDatabase();
  const view = `:v {:view "select * from t"}`;
  const first = generate(
    EMPTY_SCHEMA,
    `{:t [[:x :integer] [:y :integer {:generated [:* :x 2] :virtual true :null false}]] ${view}}`,
  );
  await run(client, forward(first));
  await client.query("insert into t (x) values (3)");
  const second = generate(
    first.after,
    `{:t [[:z :bigint {:migrate {:renamed-from :y}}] [:w :bigint]] ${view}}`,
  );
  await run(client, forward(second));
  expect(await rows("select z::integer from v")).toEqual([[6]]);

  const third = generate(
    second.after,
    `{:t [[:z :bigint] [:w :bigint {:generated [:+ :z 1] :virtual true}]] ${view}}`,
  );
  await run(client, forward(third));
  await run(client, backward(third));
  expect(await rows("update t set z = 0 returning w::integer")).toEqual([[7]]);
});
