import { expect, test } from "vitest";
import { diff } from "../../src/migrations/diff";
import { printActions } from "../../src/migrations/print-actions";
import { readActions } from "../../src/migrations/read-actions";
import { replay } from "../../src/migrations/replay";
import { settleHints } from "../../src/migrations/settle-hints";
import { traitExpansion } from "../../src/models/lookup";
import { printModels } from "../../src/models/print-models";
import { readModels } from "../../src/models/read-models";
import { planMigration, planRevert } from "../../src/plan/plan";
import type { Plan } from "../../src/plan/plan";
import { statementsOf } from "../../src/plan/stage";
import { type Hints, NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { scratchDatabase } from "../support/postgres";
import { sound } from "./support";

const ID = "[:id :serial {:primary-key true}]";

/** A database built from `models`, which follows later versions of them. */
async function databaseOf(models: string) {
  const { client, rows } = await scratchDatabase();
  const run = async ({ stages, problems }: Plan) => {
    const statements = statementsOf({ stages });
    expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
    await client.query(statements.map(({ sql }) => `${sql};\n`).join(""));
    return statements;
  };
  let last = { before: EMPTY_SCHEMA, after: EMPTY_SCHEMA, hints: NO_HINTS };
  const migrate = (text: string, answers?: Hints) => {
    const { schema, hints, problems } = readModels(text, { answers });
    expect(problems).toEqual([]);
    const settled = settleHints(last.after, schema, hints);
    expect(settled.problems).toEqual([]);
    const file = printActions(diff(last.after, schema, settled.hints));
    last = replay(last.after, readActions(file).actions);
    expect(diff(last.after, schema, NO_HINTS)).toEqual([]);
    return run(planMigration(last.before, last.after, last.hints));
  };
  await migrate(models);
  return {
    migrate,
    revert: () => run(planRevert(last.before, last.after, last.hints)),
    sql: (sql: string) => client.query(sql),
    text: async (query: string) => (await rows(query)).map((row) => row.join("|")).join(";"),
  };
}

test("timestamps and actionstamps say when and by whom, under any names", async () => {
  const db =
    await databaseOf(`{:db/naming {:field-case :camel} :staff [[:id :uuid {:primary-key true}]]
    :billing.bill {:sql-name "The Bill" :fields [[:n :integer]] :traits [:timestamps [:actionstamps {:by :staff}]]}}`);
  const [a, b] = ["a", "b"].map((digit) => digit.repeat(32));
  await db.sql(`insert into staff values ('${a}'), ('${b}')`);
  await db.sql(`set local app.actor_id = '${a}'; insert into billing."The Bill" values (1)`);
  await db.sql(`set local app.actor_id = '${b}'; update billing."The Bill" set n = 2`);
  await db.sql(`insert into billing."The Bill" values (3)`);
  expect(
    await db.text(
      `select left("createdBy"::text, 1), left("updatedBy"::text, 1), "updatedAt" > "createdAt" from billing."The Bill" order by n`,
    ),
  ).toBe("a|b|true;||false");
});

test("versions follow renames and conversions both ways, and a migration records none", async () => {
  const db = await databaseOf(
    `{:item {:fields [${ID} [:price [:numeric 8 2]]] :traits [:versioned :timestamps]}}`,
  );
  await db.sql("insert into item (price) values (1.25); update item set price = 2.5");
  const stamp = await db.text("select updated_at::text from item");
  await db.migrate(`{:shop.product {:migrate {:renamed-from :item} :traits [:timestamps :versioned]
    :fields [${ID} [:cents :integer {:migrate {:renamed-from :price :using [:* :cents 100] :using-back [:/ :cents 100.0]}}]
             [:code :text {:null false :migrate {:backfill "none"}}]]}}`);
  expect(await db.text("select updated_at::text from shop.product")).toBe(stamp);
  await db.sql("delete from shop.product");
  expect(await db.text("select cents, code from shop.product_version order by version_id")).toBe(
    "125|;250|none",
  );
  await db.revert();
  expect(await db.text("select price from item_version order by version_id")).toBe("1.25;2.50");
});

test("a rename that is answered from outside the text reaches what is derived", async () => {
  const models = (name: string) =>
    `{:page {:fields [${ID} [:${name} :text {:index true}]] :traits [:versioned]}}`;
  const db = await databaseOf(models("title"));
  await db.sql("insert into page (title) values ('one'); delete from page");
  const statements = await db.migrate(models("heading"), {
    ...NO_HINTS,
    renames: [{ kind: "field", table: "page", from: "title", to: "heading" }],
  });
  expect(await db.text("select heading from page_version")).toBe("one");
  expect(statements.filter(({ sql }) => /^(create|drop) index/i.test(sql))).toEqual([]);
});

test("translations and joins follow the renames and conversions of composite keys", async () => {
  const traits = (other: string, name: string) =>
    `:traits [[:translatable {:fields [${name}]}] [:many-to-many {:with :${other}}]]`;
  const db =
    await databaseOf(`{:item {:fields [[:shop :text {:primary-key true}] [:no :integer {:primary-key true}]] ${traits("tag", "[:name :text]")}}
    :tag [[:name :text {:primary-key true}]]}`);
  await db.sql(`insert into locale values ('de'); insert into item values ('a', 1); insert into tag values ('new');
    insert into item_translation values ('a', 1, 'de', 'Stuhl'); insert into item_tag values ('a', 1, 'new')`);
  await db.migrate(`{:product {:migrate {:renamed-from :item} ${traits("label", "[:title :text {:migrate {:renamed-from :name}}]")}
      :fields [[:shop :text {:primary-key true}]
               [:number :bigint {:primary-key true :migrate {:renamed-from :no :using [:* :number 10] :using-back [:/ :number 10]}}]]}
    :label {:migrate {:renamed-from :tag} :fields [[:word [:varchar 9] {:primary-key true :migrate {:renamed-from :name}}]]}}`);
  expect(await db.text("select product_number, title from product_translation")).toBe("10|Stuhl");
  expect(await db.text("select product_shop, product_number, label_word from product_label")).toBe(
    "a|10|new",
  );
  await db.revert();
  expect(await db.text("select item_no, tag_name from item_tag")).toBe("1|new");
  await db.sql("delete from item");
  expect(await db.text("select count(*) from item_translation, item_tag")).toBe("0");
});

test("search ranks by the order of the fields, and survives their changes", async () => {
  const models = (title: string, name: string) =>
    `{:story {:fields [${title} [:year :integer]] :traits [:versioned [:searchable {:fields [:${name} :body :year]}] [:schemaless {:index [:by-line]}]]}}`;
  const db = await databaseOf(models("[:title :text]", "title"));
  await db.sql(
    `insert into story (title, body) values ('Farming', '{"by-line": "a badger"}'), ('Badgers', '{}'), ('Owls', '{}')`,
  );
  await db.migrate(models("[:name [:varchar 20] {:migrate {:renamed-from :title}}]", "name"));
  expect(
    await db.text(
      "select name from story, to_tsquery('english', 'badger') q where search @@ q order by ts_rank(search, q) desc",
    ),
  ).toBe("Badgers;Farming");
  expect(
    await db.text("select indexdef from pg_indexes where indexname = 'story_body_by_line_idx'"),
  ).toContain("(body ->> 'by-line'::text)");
});

test("models that extend another share its table, with their keys, traits and hints", async () => {
  const models = (
    field: string,
  ) => `{:advert [${ID}] :video {:extends :advert :fields [${field}] :traits [:versioned]}
    :clip {:extends :video :fields [[:loops :boolean {:index true}]]} :click [[:clip {:foreign-key :clip/id}]]}`;
  const db = await databaseOf(models("[:length :integer]"));
  await db.sql(
    "insert into advert (type, length) values ('video', 5); update advert set loops = true; insert into click values (1)",
  );
  await db.migrate(models("[:seconds :integer {:migrate {:renamed-from :length}}]"));
  expect(
    await db.text(
      "select type, seconds from advert union all select type, seconds from advert_version",
    ),
  ).toBe("video|5;video|5");
});

test("a trait can come in the same migration as a rename", async () => {
  const db = await databaseOf(`{:a [${ID} [:x :text]]}`);
  await db.sql("insert into a (x) values ('1')");
  await db.migrate(`{:b {:migrate {:renamed-from :a} :traits [:versioned :timestamps [:many-to-many {:with :b}]]
    :fields [${ID} [:y :integer {:index true :migrate {:renamed-from :x :using [:cast :y :integer]}}]]}}`);
  await db.sql("delete from b");
  expect(await db.text("select y from b_version")).toBe("1");
});

test("two versioned tables can swap their names", async () => {
  const model = (hint: string) =>
    `{:fields [${ID} [:x :text {:index true}]] :traits [:versioned] ${hint}}`;
  const db = await databaseOf(`{:a ${model("")} :b ${model("")}}`);
  await db.sql("insert into a (x) values ('first'); update a set x = 'second'");
  await db.migrate(
    `{:a ${model(":migrate {:renamed-from :b}")} :b ${model(":migrate {:renamed-from :a}")}}`,
  );
  await db.sql("delete from b");
  expect(await db.text("select x from b_version order by version_id")).toBe("first;second");
});

test("a versioned table's field can be recreated, and follows its domain and enum", async () => {
  const models = (types: string, age: string) => `{:db/types [${types}]
    :a {:fields [${ID} [:n [:domain :size]] [:m [:enum :mood]] ${age}] :traits [:versioned]}}`;
  const db = await databaseOf(
    models('[:size :domain {:type :integer}] [:mood :enum {:choices ["up"]}]', "[:age :text]"),
  );
  await db.sql("insert into a values (1, -1, 'up', 'old'); update a set n = 1");
  await db.migrate(
    models(
      '[:size :domain {:type :bigint :check [:> :value 0]}] [:mood :enum {:choices ["high"] :migrate {:choices {"up" "high"}}}]',
      "[:age :integer {:migrate {:recreate true}}]",
    ),
  );
  expect(await db.text("select n, m, age from a_version")).toBe("-1|high|");
});

test("removing a trait is flagged as losing data", async () => {
  const db = await databaseOf(`{:a {:fields [${ID}] :traits [:versioned]}}`);
  const statements = await db.migrate(`{:a [${ID}]}`);
  expect(statements.flatMap(({ hazards }) => hazards.map(({ kind }) => kind))).toContain(
    "loses-data",
  );
});

test("derived names that would collide are kept apart", async () => {
  const long = "a".repeat(63);
  const db =
    await databaseOf(`{:order [[:item-id :integer {:index true}]] :order-item [[:id :integer {:index true}]]
    :${long} {:fields [${ID} [:x :text {:index true}] [:y :text {:index true}]]
              :traits [:timestamps :versioned [:actionstamps {:by :${long}}] [:translatable {:fields []}]]}
    :person {:fields [${ID}] :traits [[:many-to-many {:with :person}]]}}`);
  await db.sql(`insert into ${long} default values; delete from ${long}`);
  expect(await db.text("select count(*) from pg_indexes where tablename like 'order%'")).toBe("2");
  expect(await db.text("select person_id, other_person_id from person_person")).toBe("");
});

test("writing the traits out is no change, and a model of one's own serves as the locale", () => {
  const file = sound(`{:locale [${ID} [:tag [:varchar 8] {:unique true}]]
    :a {:fields [${ID}] :traits [:timestamps :versioned [:translatable {:fields [[:x :text]]}]]}}`);
  expect(
    statementsOf(planMigration(file.schema, sound(printModels(file.schema)).schema, NO_HINTS)),
  ).toEqual([]);
  expect(traitExpansion(file, "a", 2)!.tables).toMatchObject([
    {
      name: "a_translation",
      fields: [{ type: { name: "integer" } }, { type: { name: "varchar" } }, { name: "x" }],
    },
  ]);
});
