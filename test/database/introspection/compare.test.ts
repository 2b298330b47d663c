import { expect, test } from "vitest";
import { planMigration } from "../../../src/plan/plan";
import { NO_HINTS } from "../../../src/schema/hints";
import { expectEachDriftFound, expectNoFalseDrift } from "./expectations";
import { asStranger, compared, databaseOf, databaseWith, messagesOf, run } from "./support";

test("no spelling of types, expressions, queries or signatures is a difference", async () => {
  await expectNoFalseDrift();
});

test("each change by hand is found, also by a role without rights, and the plan undoes exactly it", async () => {
  await expectEachDriftFound();
}, 600_000);

test("traits, naming rules and hashed names are no difference", async () => {
  const models = `{:db/naming {:plural true :field-case :camel}
    :account [[:id :serial {:primary-key true}] [:a-b :text {:unique true}]]
    :a-table-with-a-name-that-is-long-enough-to-overflow-any-limit [[:first-one :text {:unique true}] [:first-two :text {:unique true}]]
    :page {:fields [[:id :serial {:primary-key true}] [:page-title :text]]
           :traits [:timestamps :versioned [:actionstamps {:by :account}] [:schemaless {:index [:kind]}]
                    [:searchable {:fields [:page-title] :language "english"}] [:many-to-many {:with :account}]]}}`;
  const { differences, notes } = await compared((await databaseOf(models)).url, models);
  expect([...differences, ...notes]).toEqual([]);
});

test("an extension that the models lack is noted, and its objects are no difference", async () => {
  const { url } = await databaseWith(
    "create extension pg_stat_statements; create extension citext",
  );
  const { differences, notes } = await compared(url, "{:db/extensions [:citext]}");
  expect(differences).toEqual([]);
  expect(notes).toEqual([
    "extension pg_stat_statements is extra (extensions outside the models are left alone)",
  ]);
});

test("ignored tables and indexes are no difference, whichever side has them", async () => {
  const { url } = await databaseWith(`
    create table queue_jobs (id serial);
    create table shared (id text);
    create table book (id integer);
    create index tuned on book (id)`);
  const models = "{:book [[:id :integer]] :shared [[:id :integer]] :queue-old [[:id :integer]]}";
  const ignore = { tables: ["queue_*", "public.shared"], indexes: ["tuned"] };
  expect(messagesOf(await compared(url, models, { ignore }))).toEqual([]);
  expect(messagesOf(await compared(url, models))).toHaveLength(4);
});

test("a column of a type outside the models is compared where the models have it", async () => {
  const { url } = await databaseWith(
    "create type pair as (a integer); create table t (id integer, p pair not null)",
  );
  expect(messagesOf(await compared(url, "{:t [[:id :integer]]}"))).toEqual([]);
  expect(messagesOf(await compared(url, '{:t [[:id :integer] [:p [:raw "pair"]]]}'))).toEqual([
    "column t.p: its nullability is NOT NULL instead of NULL",
  ]);
});

test("what SQL migrations did is no difference, and they hide no other difference", async () => {
  const sql = `
    create table cache (key text primary key);
    create index on book (title);
    create view titles as select title from book;
    alter table book add note text unique, alter title set default 'none', drop column old;
    comment on column book.id is 'The key';
    do $$ begin create type made_inside as enum ('a'); end $$`;
  const models = "{:book [[:id :integer] [:title :text] [:old :text]]}";
  const database = await databaseOf(models);
  await database.client.query(sql);
  const options = { sqlMigrations: [{ name: "0002_by_hand", sql }] };
  const comparison = await compared(database.url, models, options);
  expect(messagesOf(comparison)).toEqual([]);
  expect(comparison.notes).toContain("view titles is extra (by the migration 0002_by_hand)");

  await database.client.query("alter table book alter title set not null, add other text");
  expect(messagesOf(await compared(database.url, models, options))).toEqual([
    "column book.title: its nullability is NOT NULL instead of NULL",
    "column book.other is extra",
  ]);
});

test("SQL that the role may not even plan is compared by its parts, and that is said", async () => {
  const models = `{:db/functions [[:secret.ok {:args "n numeric" :returns :boolean :language :sql :volatility :immutable :body "select true"}]]
    :t [[:n :numeric {:check [:and [:secret.ok :n] [:between :n 1 2]]}]]}`;
  const database = await databaseOf(models);
  const stranger = await asStranger(database);
  const { differences, notes } = await compared(stranger, models);
  expect(differences).toEqual([]);
  expect(notes).toEqual([
    "constraint t_n_check on t could be compared only by its names and constants",
  ]);
  expect(messagesOf(await compared(stranger, models.replace("1 2", "1 3")))).toHaveLength(1);
});

test("a schema that is renamed to its keyword is a difference, and the plan undoes it", async () => {
  const models = '{:db/schemas [[:billing {:sql-name "Billing"}]]}';
  const { url, client } = await databaseOf(models);
  await client.query('alter schema "Billing" rename to billing');
  const found = await compared(url, models);
  expect(messagesOf(found)).toEqual(['schema "Billing": its name is billing instead of "Billing"']);
  await run(url, planMigration(found.actual, found.target, NO_HINTS).stages);
  expect(messagesOf(await compared(url, models))).toEqual([]);
});
