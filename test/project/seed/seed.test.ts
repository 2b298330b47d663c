import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { READY_MADE_DOMAINS } from "../../../src/models/language/language";
import { resolveConnection } from "../../../src/project/connections/connection";
import { locateProject } from "../../../src/project/locate-project";
import { sampleRowsSql, seedDatabase } from "../../../src/project/seed/seed";
import type { SeedOptions } from "../../../src/project/seed/seed-options";
import { AWKWARD, databaseFor, EVERY_TYPE, KEY, schemaOf } from "../../support/sample-schemas";
import { scratchFolder } from "../../support/scratch-folder";

async function setUp(models: string) {
  const database = await databaseFor(models);
  const project = locateProject(scratchFolder({ "models.edn": models }).folder);
  const connection = resolveConnection(project, { kind: "url", url: database.url });
  const value = async (sql: string) => (await database.rows(sql))[0]![0];
  return {
    ...database,
    value,
    count: async (from: string) => Number(await value(`select count(*) from ${from}`)),
    seed: (options: SeedOptions = {}) =>
      seedDatabase(project, connection, { rows: 30, ...options }),
  };
}

/** Every table gets all its rows, twice over, and there is nothing to remark. */
async function expectFilled(models: string, rows = 30) {
  const database = await setUp(models);
  for (const round of [1, 2]) {
    const { tables, notes } = await database.seed({ rows });
    expect(notes).toEqual([]);
    for (const { name } of tables) expect(await database.count(name), name).toBe(rows * round);
  }
  return database;
}

test("the example project is filled with rows that look right", async () => {
  const { rows, count } = await expectFilled(
    readFileSync("examples/box-office/db/models.edn", "utf8"),
  );
  for (const [name, email] of await rows("select name, email from customer")) {
    expect(name).toMatch(/^\p{Lu}\S+ \p{Lu}/u);
    expect(email).toMatch(/^[a-z]+\.[a-z]+\d*@example\.com$/);
  }
  expect(await count("genre where parent_id >= id")).toBe(0);
  expect(await count("booking where updated_at < created_at")).toBe(0);
});

test("every type gets values that fit it", () => expectFilled(EVERY_TYPE));

test("names and text stay what they are", async () => {
  const { seed, count } = await setUp(AWKWARD);
  await seed();
  expect(await count(`"end of ""class"""`)).toBe(30);
  expect(await count("empty")).toBe(30);
});

test("every trait's tables are filled, and versions are left to their trigger", async () => {
  const { count } = await expectFilled(
    `{:staff [${KEY}] :tag [[:name :text {:primary-key true}]]
      :post {:fields [${KEY} [:title :text]]
             :traits [:timestamps :versioned [:actionstamps {:by :staff}] [:many-to-many {:with :tag}]
                      [:translatable {:fields [[:name :text]]}] [:schemaless {:index [:a]}] [:searchable {:fields [:title]}]]}
      :long-post {:extends :post :fields [[:pages :integer]]}}`,
  );
  expect(await count("post_version")).toBe(0);
});

describe("keys", () => {
  test("rings of required foreign keys are closed", () =>
    expectFilled(`{:store [${KEY} [:manager {:foreign-key :staff/id :null false :unique true}]]
                   :staff [${KEY} [:store {:foreign-key :store/id :null false}] [:desk {:foreign-key :desk/id :null false}]]
                   :desk [${KEY} [:store {:foreign-key :store/id :null false}]]
                   :node [${KEY} [:root {:foreign-key :node/id :null false}]]
                   :twin [${KEY} [:other {:foreign-key :twin/id :null false :check [:<> :other :id]}]]}`));

  test("foreign keys that share a column agree on it", () => {
    const owned = (more: string, links: string) =>
      `{:fields [[:tenant {:foreign-key :tenant/id :primary-key true}] [:id :serial {:primary-key true}] ${more}] :constraints [${links}]}`;
    const link = (field: string, table: string) =>
      `[:to-${field} :foreign-key {:fields [:tenant :${field}] :references [:${table} [:tenant :id]]}]`;
    return expectFilled(`{:tenant [${KEY}]
      :person ${owned("[:boss :integer]", link("boss", "person"))}
      :project ${owned("", "")}
      :task ${owned("[:person :integer {:null false}] [:project :integer {:null false}]", link("person", "person") + link("project", "project"))}}`);
  });

  test("unique columns stay unique in their thousands", () =>
    expectFilled(
      `{:t {:fields [[:code [:char 4] {:primary-key true}] [:email [:varchar 40] {:null false}] [:title [:varchar 12] {:unique true :null false}]
                    [:rating :smallint {:unique true :null false}] [:day :date {:unique true :null false}] [:price [:numeric 6 2] {:unique true :null false}]]
            :indexes [[:i :btree {:fields [[:lower :email]] :unique true}]]}
        :one [[:code {:primary-key true :foreign-key :t/code}]]}`,
      1500,
    ));

  test("a table that runs out of unique values gets fewer rows, and says so", async () => {
    const { seed, count } = await setUp(
      `{:flag [[:is-on :boolean {:primary-key true}]] :use [[:flag {:foreign-key :flag/is-on :null false}]]}`,
    );
    expect((await seed()).notes).toEqual([
      "flag gets 2 of 30 rows: no more unique values were found for is_on.",
    ]);
    await seed();
    expect([await count("flag"), await count("use")]).toEqual([2, 60]);
  });

  test("sequences go on after the rows that are there, and after the new ones", async () => {
    const { seed, value, client } = await setUp(
      `{:db/sequences [[:n {:start 100 :increment 10}]]
        :t [${KEY} [:a :bigint {:identity :always}] [:b :integer {:default [:nextval "n"]}]]}`,
    );
    await client.query("insert into t (id) values (50)");
    await seed({ rows: 5 });
    expect(await value("insert into t default values returning concat_ws(' ', id, a, b)")).toBe(
      "56 7 160",
    );
  });

  test("rows land in partitions, and keep clear of exclusions", () =>
    expectFilled(`{:db/extensions [:btree-gist]
      :visit {:fields [[:day :date] [:kind :text]] :partition-by [:range :day]}
      :visit-old {:partition-of :visit :bounds "from (minvalue) to ('2001-01-01')"}
      :visit-new {:partition-of :visit :bounds "from ('2030-01-01') to ('2030-02-01')" :partition-by [:list :kind]}
      :visit-web {:partition-of :visit-new :bounds "in ('web', 'app')"}
      :stay {:fields [[:room :integer] [:starts :date] [:ends :date {:check [:> :ends :starts]}] [:hours :tstzrange]]
             :constraints [[:a :exclude {:elements [[:room "="] [[:daterange :starts :ends] "&&"]]}]
                           [:b :exclude {:elements [[:hours "&&"]]}]]}}`));
});

test("an example is the column's value, varied only where it must be unique", async () => {
  const { rows, count } = await expectFilled(
    `{:t [[:name {:example "Number 12"}] [:seats {:example 64}] [:fare {:example 2.50M}] [:built {:example #inst "1999-05-01T00:00:00Z"}]
          [:stops {:example {:first "Pier" :all [1 nil]}}] [:tags {:array "[]" :example ["a" "b\\""]}] [:mail {:unique true :example "ada@example.org"}]]}`,
  );
  expect(await rows("select distinct name, seats, fare, built, stops, tags from t")).toEqual([
    [
      "Number 12",
      64,
      "2.50",
      new Date("1999-05-01T00:00:00Z"),
      { first: "Pier", all: [1, null] },
      ["a", 'b"'],
    ],
  ]);
  expect(await count("t where mail ~ '^ada\\d*@example.org$'")).toBe(60);
});

describe("checks", () => {
  const CHECKS = [
    [":integer", "[:and [:> :x 5000] [:<= :x 5003]]"],
    [":integer", "[:< :x -100]"],
    [":integer", "[:between :x 1900 :n]"],
    [":integer", "[:= [:% :x 97] 3]"],
    [":integer", "[:not-in :x [1 2 3]]"],
    [":integer", "[:= [:* [:+ :x 1] 2] [:- [:* :n 4] 2]]"],
    [":integer", "[:case [:= :flag true] [:> :x 9000] :else [:< :x 0]]"],
    [":integer", "[:or [:= :x 77777] [:and :flag [:= :x -1]]]"],
    ["[:numeric 6 3]", "[:and [:> :x 0] [:< :x 0.01]]"],
    ["[:numeric 12 2]", "[:= :x [:* :n 1.25]]"],
    [":real", "[:between :x 0 1]"],
    [":boolean", "[:and :x [:not :flag]]"],
    [":text", '[:in :x ["s" "m"]]'],
    [":text", '[:like :x "%@%"]'],
    [":text", '[:like :x "INV-____.%"]'],
    [":text", '[:similar-to :x "[A-Z]{2}-(1|2)%"]'],
    [":text", "[:> [:length [:trim :x]] 60]"],
    ["[:varchar 20]", "[:= [:char_length :x] 13]"],
    [":bytea", "[:= [:length :x] 20]"],
    [":bytea", "[:and [:> [:octet_length :x] 0] [:< [:octet_length :x] 4]]"],
    [":bytea", `[:raw "x = 'ab'::bytea"]`],
    [":text", "[:= :x [:upper :x]]"],
    [":text", "[:> [:cast :x :integer] 0]"],
    [":text", `[:raw "x ~ '^[A-Z]{3}-[[:digit:]]{4}$'"]`],
    [":text", `[:raw "x !~ '\\\\s' and length(x) > 2"]`],
    [
      "[:varchar 9]",
      `[:raw "(x)::text = ANY ((ARRAY['a'::character varying, 'b'::character varying])::text[])"]`,
    ],
    [":date", '[:< :x "1900-01-01"]'],
    [":date", "[:> :x :current-date]"],
    [":date", "[:between [:- :x :day] 1 3]"],
    [":timestamptz", `[:raw "x > day and x - day <= interval '2 hours'"]`],
    [":time", '[:>= :x "23:00"]'],
    [":interval", '[:> :x [:interval "30 days"]]'],
    ["[:array :text]", "[:>= [:cardinality :x] 5]"],
  ];

  test("simple checks of every kind are met, as expressions and as SQL", () => {
    const required = (name: string, kind: string) => `[:${name} ${kind} {:null false}]`;
    const others = [
      required("n", ":integer"),
      required("flag", ":boolean"),
      required("day", ":date"),
    ];
    const tables = CHECKS.map(
      ([type, check], index) =>
        `:t${index} [${others.join(" ")} [:x ${type} {:null false :check ${check}}]]`,
    );
    return expectFilled(`{${tables.join("\n")}}`);
  });

  test("checks on what is null are met, also by foreign keys", async () => {
    const link = (name: string) => `[:${name} {:foreign-key :p/id}]`;
    const { count } = await expectFilled(`{:p [${KEY}]
      :t {:fields [${link("a")} ${link("b")} ${link("c")} [:state :text {:null false :check [:in :state ["open" "done"]]}] [:done-at :date]]
          :constraints [[:one :check {:check [:= [:num_nonnulls :a :b :c] 1]}]
                        [:two :check {:check [:= [:= :state "done"] [:is-not :done-at nil]]}]]}}`);
    expect(await count("t where done_at is null")).toBeGreaterThan(0);
  });

  test("the ready-made domains are met, whatever the column is called", () => {
    const fields = READY_MADE_DOMAINS.map(
      ({ name }, index) => `[:c${index} [:domain :${name}] {:null false :unique true}]`,
    );
    return expectFilled(
      `{:db/types [${READY_MADE_DOMAINS.map(({ example }) => example).join(" ")}] :t [${fields.join(" ")}]}`,
      600,
    );
  });

  test.each([
    ["[:and [:> :x 5] [:< :x 3]]", "((x > 5) AND (x < 3))"],
    [`[:raw "md5(x::text) = 'a'"]`, "(md5(x::text) = 'a')"],
  ])("%s is named as not met, and nothing is inserted", async (check, sql) => {
    const { seed, count } = await setUp(
      `{:a [${KEY}] :t [[:a {:foreign-key :a/id}] [:x :integer {:null false :check ${check}}]]}`,
    );
    await expect(seed()).rejects.toThrow(
      `Sample rows for t cannot meet the check t_x_check ${sql}. Give x an :example`,
    );
    expect([await count("a"), await count("t")]).toEqual([0, 0]);
  });

  test.each(["[:and [:> :x 5] [:< :x 3]]", `[:raw "md5(x::text) = 'a'"]`])(
    "%s leaves an optional column null, and says so",
    async (check) => {
      const { seed, count } = await setUp(`{:t [[:x :integer {:check ${check}}]]}`);
      expect((await seed()).notes).toEqual([
        expect.stringContaining("only null was found to meet the check t_x_check"),
      ]);
      expect(await count("t where x is null")).toBe(30);
    },
  );

  test("an example meets a check that is beyond the seeder", () =>
    expectFilled(`{:t [[:x {:example "a" :null false :check [:raw "md5(x) like '0cc175%'"]}]]}`));
});

describe("refusals", () => {
  test("a database without the tables is sent to migrate", async () => {
    const { seed, client } = await setUp(`{:t [[:a :text] [:b :text]]}`);
    await client.query("alter table t drop b");
    await expect(seed()).rejects.toThrow("migrate first");
    await client.query("drop table t");
    await expect(seed()).rejects.toThrow("migrate first");
  });

  test("a required column of an unknown type asks for an example", async () => {
    const schema = schemaOf('{:t [[:spot [:raw "geometry"] {:null false}]]}');
    await expect(sampleRowsSql(schema)).rejects.toThrow(
      "t.spot, of type geometry. Give the field an :example",
    );
  });

  test("more rows than memory holds are refused at once", async () => {
    await expect(sampleRowsSql(schemaOf("{:a [] :b []}"), { rows: 1e9 })).rejects.toThrow(
      "500000 for each table",
    );
  });
});

test("the printed SQL runs, and depends only on the seed", async () => {
  const { client, count } = await setUp(AWKWARD);
  const sqlFor = async (seed: number) =>
    (await sampleRowsSql(schemaOf(AWKWARD), { rows: 7, seed })).sql;
  expect(await sqlFor(1)).toBe(await sqlFor(1));
  expect(await sqlFor(1)).not.toBe(await sqlFor(2));
  await client.query(await sqlFor(2));
  expect(await count("shop.order")).toBe(7);
});
