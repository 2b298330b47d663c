// No conversion goes by the session's settings, by a guess, or by a type that the column no longer has.
import { expect, test } from "vitest";
import { readActions } from "../../src/migrations/read-actions";
import { replay } from "../../src/migrations/replay";
import { readModels } from "../../src/models/read-models";
import { statementsOf } from "../../src/plan/stage";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { backward, between, forward, generate, run } from "../support/engine";
import { scratchDatabase, type ScratchDatabase } from "../support/postgres";

const ARRAY = ':array "[]"';
const BERLIN = ':migrate {:time-zone "Europe/Berlin"}';
const ODD_SETTINGS = `set timezone = 'Asia/Kolkata'; set datestyle = 'SQL, DMY'; set intervalstyle = sql_standard;
  set extra_float_digits = -3; set bytea_output = escape; set timezone_abbreviations = 'Australia';
  set array_nulls = off; set transform_null_equals = on; set xmloption = document`;

/** Gives t.a after the change and after reverting it, or why the change failed. */
async function convert(db: ScratchDatabase, from: string, to: string, value: string, sql = "") {
  const { client, rows } = db;
  const models = (field: string) => (field.startsWith("{") ? field : `{:t [[:a ${field}]]}`);
  const first = generate(EMPTY_SCHEMA, models(from));
  const change = generate(first.after, models(to));
  const read = async () => {
    await client.query("reset all; set timezone = 'UTC'; set lc_monetary = 'C'");
    return (await rows("select a::text from t"))[0]?.[0];
  };
  const go = async (plan) => {
    await client.query(ODD_SETTINGS);
    const failure = await run(client, plan).catch((error) => error.message.split("\nIn: ")[0]);
    return failure ?? read();
  };
  await client.query(
    "reset all; set timezone = 'UTC'; drop schema public cascade; create schema public",
  );
  await run(client, forward(first));
  await client.query(sql);
  await client.query("insert into t (a) values ($1)", [value]);
  return { there: await go(forward(change)), back: () => go(backward(change)) };
}

test("values are converted alike under any settings, and come back", async () => {
  const db = await scratchDatabase();
  const domain = (type: string, hint = "") =>
    `{:db/types [[:moment :domain {:type ${type}}]] :t [[:a [:domain :moment] {${hint}}]]}`;
  for (const [from, to, value, converted] of [
    [":real", ":numeric", "1.234567e+06", "1234567"],
    [":float", ":text", "0.30000000000000004", "0.30000000000000004"],
    [":point", ":text", "(0.30000000000000004,1)", "(0.30000000000000004,1)"],
    [":date", ":text", "2024-02-01", "2024-02-01"],
    [":interval", ":text", "-1 days +02:00:00", "-1 days +02:00:00"],
    [":bytea", ":text", "\\x41", "\\x41"],
    [":money", ":text", "-$1,234.50", "-$1,234.50"],
    [":timestamptz", ":text", "2024-06-01 12:00:00+00", "2024-06-01 12:00:00+00"],
    [":timestamp", ":timestamptz", "2024-06-01 12:00:00", "2024-06-01 12:00:00+00"],
    [":timestamp", `:timestamptz {${BERLIN}}`, "2024-06-01 12:00:00", "2024-06-01 10:00:00+00"],
    [":timestamp", `:timestamptz {${BERLIN}}`, "2024-10-27 02:30:00", "2024-10-27 01:30:00+00"],
    [":timestamptz", `:timestamp {${BERLIN}}`, "2024-01-01 12:00:00+00", "2024-01-01 13:00:00"],
    [":date", `:timestamptz {${BERLIN}}`, "2024-06-01", "2024-05-31 22:00:00+00"],
    [":time", ":timetz", "12:00:00", "12:00:00+00"],
    [":time", ':timetz {:migrate {:time-zone "Asia/Tokyo"}}', "12:00:00", "12:00:00+09"],
    [
      `:timestamp {${ARRAY}}`,
      `:timestamptz {${ARRAY} ${BERLIN}}`,
      '{"2024-06-01 12:00:00",NULL}',
      '{"2024-06-01 10:00:00+00",NULL}',
    ],
    [domain(":timestamp"), domain(":timestamptz"), "2024-06-01 12:00:00", "2024-06-01 12:00:00+00"],
    [
      domain(":timestamp"),
      domain(":timestamptz", BERLIN),
      "2024-06-01 12:00:00",
      "2024-06-01 10:00:00+00",
    ],
    [
      ":bigint",
      ':text {:migrate {:using [:to_timestamp :a] :using-back [:date_part "epoch" [:cast :a :timestamptz]]}}',
      "0",
      "1970-01-01 00:00:00+00",
    ],
    [
      ":timestamp",
      ':timestamptz {:migrate {:using :a :using-back :a :time-zone "Europe/Berlin"}}',
      "2024-06-01 12:00:00",
      "2024-06-01 10:00:00+00",
    ],
  ]) {
    const { there, back } = await convert(db, from, to, value);
    expect([there, await back()], `${from} to ${to}`).toEqual([converted, value]);
  }
});

test("text is parsed only where it reads in one way, and whole", async () => {
  const db = await scratchDatabase();
  for (const [to, parsed, refused] of [
    [
      ":timestamptz",
      {
        "2024-06-01T12:00:00.123456000Z": "2024-06-01 12:00:00.123456+00",
        "Sat, 1 Jun 2024 12:00 EST": "2024-06-01 17:00:00+00",
        "20240601": "2024-06-01 00:00:00+00",
        infinity: "infinity",
      },
      [
        "2024-06-01T12:00:00.123456789Z",
        "01/02/2024",
        "1-Feb-03",
        "now",
        "2024-06-01 12:00 IST",
        "2016-12-31 23:59:60",
      ],
    ],
    [
      `:timestamptz {${BERLIN}}`,
      {
        "2024-06-01 12:00": "2024-06-01 10:00:00+00",
        "2024-03-31 02:30Z": "2024-03-31 02:30:00+00",
      },
      ["2024-03-31 02:30"],
    ],
    [":date", {}, ["today", "240102", "2024-06-01 00:00+05"]],
    [":time", { "1:30 PM": "13:30:00" }, ["10:00:00.0000001", "Jan 2 2024 10:00"]],
    [
      ":interval",
      { "1.5 years 1.5 days": "1 year 6 mons 1 day 12:00:00" },
      ["0.0000001 s", "1.01 years", "1.5 months", "P1.5M", "0.5 us"],
    ],
    [":money", { "1,234.5": "$1,234.50", "(5)": "-$5.00" }, ["1,5", "1.234,56", "0,500", ""]],
    [
      ":daterange",
      { "[2024-01-02,2024-02-01)": "[2024-01-02,2024-02-01)" },
      ["[01/02/2024,)", "[2024-01-02 10:00,)"],
    ],
    [":tsrange", { "[2024-01-02 10:00,)": '["2024-01-02 10:00:00",)' }, ["[2024-01-02 10:00+05,)"]],
    ['[:raw "name"]', {}, ["a".repeat(64)]],
  ] as const) {
    for (const [text, value] of Object.entries(parsed))
      expect((await convert(db, ":text", to, text)).there).toBe(value);
    for (const text of refused)
      expect((await convert(db, ":text", to, text)).there, text).toMatch(
        /t\.a holds a value.*:using/,
      );
  }
  const dates = async (value: string) =>
    (await convert(db, `:text {${ARRAY}}`, `:date {${ARRAY}}`, value)).there;
  expect(await dates("{2024-01-02,NULL,Feb 3 2024}")).toBe("{2024-01-02,NULL,2024-02-03}");
  expect(await dates("{}")).toBe("{}");
  expect(await dates("{2024-01-02,01/02/2024}")).toMatch("t.a holds a value");
});

test("a local time that the clocks skip fails, and so does a moment that would come back as another", async () => {
  const db = await scratchDatabase();
  const skipped = await convert(db, ":timestamp", `:timestamptz {${BERLIN}}`, "2024-03-31 02:30");
  expect(skipped.there).toMatch(/t\.a holds.*must exist in its zone/);
  const twice = await convert(db, ":timestamptz", `:timestamp {${BERLIN}}`, "2024-10-27 00:30Z");
  expect(twice.there).toMatch(/t\.a holds.*clocks go back/);
});

test("a column is guarded by the type that it really has", async () => {
  const db = await scratchDatabase();
  const domain = (sizes: string) =>
    `{:db/types [[:amount :domain {:type [:numeric ${sizes}]}]] :t [[:a [:domain :amount]]]}`;
  for (const [from, to, actual, fits, converted, harmed] of [
    ["[:numeric 8 2]", "[:numeric 14 2]", "numeric(12, 4)", "1.23", "1.23", "1.2345"],
    [":integer", ":bigint", "numeric", "2.0", "2", "2.5"],
    [":integer", ":numeric", "float8", "0.5", "0.5", "0.30000000000000004"],
    ["[:varchar 2]", "[:varchar 3]", "text", "abc", "abc", "abc "],
    [
      "[:timestamp 0]",
      "[:timestamp 3]",
      "timestamp",
      "2024-01-01",
      "2024-01-01 00:00:00",
      "2024-01-01 00:00:00.0005",
    ],
    [`:integer {${ARRAY}}`, `:bigint {${ARRAY}}`, "numeric[]", "{1}", "{1}", "{1,2.5}"],
    [":text", ":integer", "numeric", "7", "7", "7.5"],
    [":integer", `:integer {${ARRAY}}`, "numeric", "7", "{7}", "7.5"],
    [domain("8 2"), domain("14 2"), "numeric", "1.2", "1.20", "1.234"],
    ["[:varchar 2]", ":text", "date", "2024-02-01", "2024-02-01"],
    ["[:varchar 9]", ":integer", "text", "007", "7"],
    ["[:timestamp 0]", ":timestamp", "timestamptz", undefined, undefined, "2024-01-01"],
    [":text", `:text {${ARRAY}}`, "text[]", undefined, undefined, "{a}"],
  ]) {
    const sql = `alter table t alter a type ${actual} using null`;
    if (fits) expect((await convert(db, from, to, fits, sql)).there).toBe(converted);
    if (harmed) {
      const { there } = await convert(db, from, to, harmed, sql);
      expect(there, `${from} as ${actual}`).toMatch(/^t\.a is .* in this database.*:using/);
    }
  }
  const remade = `alter table t alter a type numeric; drop domain amount;
    create domain amount numeric(12, 4); alter table t alter a type amount`;
  expect((await convert(db, domain("8 2"), domain("14 2"), "1.234", remade)).there).toMatch(
    /^t\.a is amount/,
  );
});

test("a column that is what the models say is widened without reading a row", async () => {
  const { client, rows } = await scratchDatabase();
  const types = [
    "varchar",
    "varbit",
    "numeric",
    "time",
    "timetz",
    "timestamp",
    "timestamptz",
    "interval",
  ];
  const models = (size: number) =>
    `{:t [${types.map((type) => `[:${type}-a [:${type} ${size}]]`).join(" ")}]}`;
  const first = generate(EMPTY_SCHEMA, models(2));
  await run(client, forward(first));
  await client.query("insert into t default values; begin");
  for (const { sql } of statementsOf(forward(generate(first.after, models(4)))))
    await client.query(sql);
  expect(await rows("select seq_scan::int from pg_stat_xact_user_tables")).toEqual([[0]]);
});

test("a collation that SQL gave a column survives a new type, unless the models give another", async () => {
  const db = await scratchDatabase();
  const collation = "select collation for (a) from t";
  const byHand = 'alter table t alter a type varchar(2) collate "POSIX"';
  await convert(db, "[:varchar 2]", "[:varchar 9]", "a", byHand);
  expect(await db.rows(collation)).toEqual([['"POSIX"']]);
  await convert(db, "[:varchar 2]", '[:varchar 9] {:collate "C"}', "a", byHand);
  expect(await db.rows(collation)).toEqual([['"C"']]);
});

test("backfills and defaults mean the same under any settings, and checks and bounds keep the session's zone", async () => {
  const { client, rows } = await scratchDatabase();
  const parted = ":p {:fields [[:at :timestamptz]] :partition-by [:range :at]}";
  const first = generate(EMPTY_SCHEMA, `{:t [[:x :float] [:at :timestamp]] ${parted}}`);
  for (const [fields, more, query, expected] of [
    ["[:b :text {:migrate {:backfill :x}}]", "", "select b from t", "0.30000000000000004"],
    ["[:b :text {:generated [:cast :x :text]}]", "", "select b from t", "0.30000000000000004"],
    [
      "[:b :timestamptz {:migrate {:backfill :at}}]",
      "",
      "select b from t",
      "2024-06-01 12:00:00+00",
    ],
    [
      '[:b :timestamptz {:migrate {:backfill :at :time-zone "Europe/Berlin"}}]',
      "",
      "select b from t",
      "2024-06-01 10:00:00+00",
    ],
    ['[:b :date {:default "01/02/2024"}]', "", "select b from t", "2024-01-02"],
    ['[:b :interval {:default "-1 2:00:00"}]', "", "select b from t", "-1 days +02:00:00"],
    [`[:b :text {${ARRAY} :default "{NULL}"}]`, "", "select b[1] is null from t", "true"],
    [
      "[:b :timestamp {:default [:now]}]",
      "",
      "select now() - b < '1 hour' and b <= now() from t",
      "true",
    ],
    [
      '[:b :timestamptz {:check [:> :b "2024-01-01"]}]',
      "",
      "select pg_get_constraintdef(oid) from pg_constraint where conname = 't_b_check'",
      "2023-12-31 18:30:00+00",
    ],
    [
      "",
      `:p1 {:partition-of :p :bounds "from ('2024-01-01') to (maxvalue)"}`,
      "select pg_get_expr(relpartbound, oid) from pg_class where relname = 'p1'",
      "2023-12-31 18:30:00+00",
    ],
  ]) {
    await run(client, forward(first));
    await client.query(
      `insert into t values (0.30000000000000004, '2024-06-01 12:00'); ${ODD_SETTINGS}`,
    );
    const models = `{:t [[:x :float] [:at :timestamp] ${fields}] ${parted} ${more}}`;
    await run(client, forward(generate(first.after, models)));
    await client.query("reset all; set timezone = 'UTC'");
    expect((await rows(`select (${query})::text`))[0][0], fields + more).toContain(expected);
    await client.query("drop table t, p");
  }
});

test.each([
  ["[:b :timestamptz {:migrate {:backfill :local}}]", "Fills t.b by local times in UTC."],
  [
    `[:b :date {:migrate {:backfill :at :time-zone "Asia/Tokyo"}}]`,
    "Fills t.b by local times in Asia/Tokyo.",
  ],
  ["[:b :timestamp {:default [:now]}]", "Fills t.b by local times in UTC."],
  ["[:b :date {:default [:current-date]}]", "Fills t.b by local times in UTC."],
  [
    "[:b :date {:migrate {:backfill :name}}]",
    "Reads a date such as 01/02/2024 for t.b with the month first.",
  ],
  ['[:b :date {:migrate {:backfill [:to_date :name "DD/MM/YYYY"]}}]', undefined],
  ["[:b :timestamptz {:default [:now]}]", undefined],
  ["[:b :date {:migrate {:backfill :local}}]", undefined],
])("filling %s says what it assumes", (field, message) => {
  const fields = "[:name :text] [:local :timestamp] [:at :timestamptz]";
  const statements = statementsOf(
    forward(between(`{:t [${fields}]}`, `{:t [${fields} ${field}]}`)),
  );
  const hazards = statements
    .flatMap((one) => one.hazards)
    .filter(({ kind }) => !/^blocks/.test(kind));
  expect(hazards.map((hazard) => hazard.message)).toEqual(message ? [message] : []);
});

test("a session whose own settings would mean something else is told", async () => {
  const { client } = await scratchDatabase();
  const notices: unknown[] = [];
  client.on("notice", ({ message }) => notices.push(message));
  const first = generate(EMPTY_SCHEMA, "{:t [[:a :text]]}");
  const second = generate(
    first.after,
    '{:t [[:a :text] [:d :date {:default "01/02/2024"}] [:v :tsvector {:migrate {:backfill [:to_tsvector :a]}}]]}',
  );
  await client.query("set default_text_search_config = english");
  for (const plan of [forward(first), forward(second), backward(second)]) await run(client, plan);
  expect(notices).toEqual([]);
  await client.query("set datestyle = dmy; set default_text_search_config = german");
  await run(client, forward(second));
  expect(notices).toEqual([
    "A date such as 01/02/2024 is read with the month first, though DateStyle is ISO, DMY",
    "A text search that names no configuration is in english, though default_text_search_config is pg_catalog.german",
  ]);
});

test("a plan sets nothing that it does not need", () => {
  const statements = statementsOf(
    forward(
      between(
        "{:t [[:n :integer] [:name :text] [:at :timestamptz]]}",
        `{:t [[:n :bigint] [:name :text {:default "none" :comment "Since 2024-01-01"}] [:at :timestamptz {:default [:now]}]
            [:slug :text {:migrate {:backfill [:lower :name]}}]]}`,
      ),
    ),
  );
  expect(statements.filter(({ sql }) => /^SET LOCAL (?!row_sec)/.test(sql))).toEqual([]);
});

test("the zone is in the file, the SQL, the hazards and the probes", () => {
  const change = between(
    "{:t [[:a :timestamp] [:b :timestamp]]}",
    `{:t [[:a :timestamptz] [:b :timestamptz {${BERLIN}}]]}`,
  );
  expect(change.text).toMatch(/:time-zone "UTC"[^]*:time-zone "Europe\/Berlin"/);
  for (const statements of [forward(change), backward(change)].map(statementsOf)) {
    const hazards = statements.flatMap((statement) => statement.hazards);
    expect(hazards.filter(({ kind }) => kind === "assumes-time-zone")).toMatchObject([
      { message: expect.stringMatching(/t\.a .* in UTC/) },
      { message: expect.stringMatching(/t\.b .* in Europe\/Berlin/) },
    ]);
    const zones = hazards.flatMap(
      ({ probe }) => probe?.settings.findLast((sql) => /TimeZone/.test(sql)) ?? [],
    );
    expect(zones).toEqual(["SET LOCAL TimeZone = 'UTC'", "SET LOCAL TimeZone = 'Europe/Berlin'"]);
  }
});

test("a foreign key takes the zone of its key", () => {
  const models = (key: string) => `{:p [[:at ${key}]] :c [[:at {:foreign-key :p/at}]]}`;
  const { hints } = between(
    models(":timestamp {:primary-key true}"),
    models(`:timestamptz {:primary-key true ${BERLIN}}`),
  );
  expect(hints.fields.map(({ timeZone }) => timeZone)).toEqual(["Europe/Berlin", "Europe/Berlin"]);
});

test("a file that names no zone goes by the session's in both directions, and says which", async () => {
  const { client, rows } = await scratchDatabase();
  const first = generate(EMPTY_SCHEMA, "{:t [[:a :timestamp]]}");
  const { actions } = readActions(
    "({:action :alter-column :field-name :a :model-name :t :options {:type :timestamptz}})",
  );
  const change = replay(first.after, actions);
  const notices: string[] = [];
  client.on("notice", ({ message }) => notices.push(message));
  await run(client, forward(first));
  await client.query("set timezone = 'Europe/Berlin'; insert into t values ('2024-06-01 12:00')");
  await run(client, forward(change));
  expect(await rows("select a::text from t")).toEqual([["2024-06-01 12:00:00+02"]]);
  await run(client, backward(change));
  expect(await rows("select a::text from t")).toEqual([["2024-06-01 12:00:00"]]);
  expect(notices.filter((text) => /t\.a .*: Europe\/Berlin/.test(text))).toHaveLength(2);
});

test.each(["Europe/Berln", "+02:00", "IST"])("%s is refused as a zone", (zone) => {
  const { problems } = readModels(`{:t [[:a :timestamptz {:migrate {:time-zone "${zone}"}}]]}`);
  expect(problems).toMatchObject([{ message: expect.stringContaining("no name of a time zone") }]);
});

test("a zone that cannot be applied is refused with a way out", () => {
  const messages = (first: string, second: string) =>
    forward(between(first, second))
      .problems.map(({ message }) => message)
      .join();
  expect(messages("{:t [[:a :time]]}", `{:t [[:a :timetz {${BERLIN}}]]}`)).toMatch(
    "without summer time",
  );
  expect(
    messages(
      "{:t [[:a :date] [:b :date]]}",
      '{:t [[:a :date {:migrate {:using :b}}] [:b :date {:migrate {:using :a :time-zone "Asia/Tokyo"}}]]}',
    ),
  ).toMatch("the same :time-zone");
});

test("the pre-flight names a type and a foreign key that the models lack, and no others", async () => {
  const { client, rows } = await scratchDatabase();
  const models = (type: string, hint = "") =>
    `{:p [[:id :integer {:primary-key true ${hint}}] [:a ${type}] [:b ${type}]] :c [[:p {:foreign-key :p/id}] [:q :integer]]}`;
  const first = generate(EMPTY_SCHEMA, models(":integer"));
  await run(client, forward(first));
  await client.query(`insert into p values (1); alter table p alter a type numeric;
    alter table c add constraint by_hand foreign key (q) references p`);
  const statements = statementsOf(
    forward(generate(first.after, models(":bigint", ":migrate {:using [:+ :id 1]}"))),
  );
  const found = [];
  for (const { sql } of statements.flatMap(({ latentHazards = [] }) => latentHazards))
    found.push(...(await rows(`select name from (${sql}) found`)).flat());
  expect(found).toEqual(["by_hand of c", "the type numeric"]);
});
