import { expect, test } from "vitest";
import type { Session } from "../../../src/database/connection/session";
import { introspect } from "../../../src/database/introspection/introspect";
import { expectRoundTrip } from "./expectations";
import {
  SAMPLES,
  SCOPE,
  asStranger,
  compared,
  databaseOf,
  databaseWith,
  imported,
  messagesOf,
  on,
  sampleSql,
} from "./support";

const flat = (text: string) => text.replace(/\s+/g, " ").trim();

test.each(SAMPLES)("the %s schema is rebuilt exactly from its imported models", async (name) => {
  await expectRoundTrip(sampleSql(name));
});

test("the views of PostgreSQL's own information schema are rebuilt exactly", async () => {
  const source = await databaseWith("");
  const views = await source.rows(`
    select format('create view %I as %s', 'copy_of_' || relname, pg_get_viewdef(oid)) from pg_class
    where relkind = 'v' and relnamespace = 'information_schema'::regnamespace and relname ~ '^(c|r|t)'`);
  expect(views.length).toBeGreaterThan(20);
  await expectRoundTrip(views.join("\n"));
});

test("a plain schema comes out in the short forms that a person would write", async () => {
  const { url } = await databaseWith(`
    create type state as enum ('draft', 'live');
    create table author (id serial primary key, email varchar(80) not null unique);
    create table book (
      id bigint generated always as identity primary key,
      author_id integer references author on delete cascade,
      state state default 'draft',
      format varchar(10) check (format in ('paper', 'audio')),
      price numeric(8, 2) check (price > 0),
      added timestamptz default now());
    create index on book (author_id)`);
  expect(flat((await imported(url)).models)).toBe(
    flat(`{:db/types [[:state :enum {:choices ["draft" "live"]}]]
      :author [[:id :serial {:primary-key true}] [:email [:varchar 80] {:null false :unique true}]]
      :book [[:id :bigint {:primary-key true :identity :always}]
             [:author-id :integer {:foreign-key :author/id :on-delete :cascade :index true}]
             [:state [:enum :state] {:default "draft"}]
             [:format [:varchar 10] {:check [:in :format ["paper" "audio"]]}]
             [:price [:numeric 8 2] {:check [:> :price 0]}]
             [:added :timestamptz {:default [:now]}]]}`),
  );
});

test("a cast stays where leaving it out would change the meaning", async () => {
  const models = await expectRoundTrip(`
    create extension citext;
    create table t (
      name citext check (name::text <> 'root'::text),
      n integer check (n / 2::numeric > 1),
      code varchar check (code = any (array['a', 'b'])),
      big bigint check (big = any (array[1, 2])),
      wide bigint check (wide in (1, 2)),
      note varchar(9) default 'x'::text)`);
  expect(flat(models)).toContain('[:<> [:cast :name :text] "root"]');
  expect(flat(models)).toContain("[:in :wide [1 2]]");
  expect(flat(models)).toContain('[:raw "big = ANY (ARRAY[1, 2])"]');
});

test("virtual columns are read, and constraints that the models lack are listed", async () => {
  await expectRoundTrip(
    "create table t (a integer, b integer generated always as (a * 2) virtual)",
  );
  const { url } = await databaseWith(`
    create table t (id int4range, at daterange, n integer check (n > 0) not enforced, primary key (id, at without overlaps))`);
  expect((await imported(url)).unmodelled.map(({ description }) => description)).toEqual([
    "temporal constraint t_pkey on table t",
    "unenforced constraint t_n_check on table t",
  ]);
});

test("what cannot be modelled is listed with what needs it, and the rest still builds", async () => {
  const { url } = await databaseWith(sampleSql("beyond-the-models"));
  const { models, unmodelled } = await imported(url);
  expect(
    Object.fromEntries(unmodelled.map(({ description, dependants }) => [description, dependants])),
  ).toEqual({
    "aggregate join_all(text)": ["view all_names", "view shouted_names"],
    "collation plain": ["the collation of column customer.name"],
    "composite type address": [
      "column customer.home",
      "function city_of",
      "index customer_city_idx on customer",
    ],
    "disabled trigger sleeping on table purchase": [],
    "operator |||(text,text)": ["the default of column customer.greeting"],
    "policy own_purchases on table purchase": [],
    "range type float_range": ["column customer.reach"],
    "rule keep_purchases on table purchase": [],
    "statistics object purchase_statistics": [],
    "text search configuration shop_words": ["index customer_words_idx on customer"],
    "row-level security of table purchase": [],
    "the cost of function join_text(text,text)": [],
    "the replica identity of table purchase": [],
    "the statistics of column amount of table purchase": [],
  });
  expect(messagesOf(await compared(url, models))).toEqual([]);
  expect(messagesOf(await compared((await databaseOf(models)).url, models))).toEqual([]);
});

test("ignored objects are left out, and so is what refers to them", async () => {
  const { url } = await databaseWith(`
    create schema auth;
    create table auth.account (id integer primary key);
    create table event (id integer primary key, account integer references auth.account) partition by range (id);
    create table event_1 partition of event for values from (0) to (10);
    create table mention (event_id integer references event);
    create index tuned_by_hand on mention (event_id);
    create table automigrate_migrations (id serial primary key)`);
  const { models, ignored } = await imported(url, {
    schemas: ["auth"],
    tables: ["event_*"],
    indexes: ["public.tuned*"],
  });
  expect(flat(models)).toBe(
    "{:event {:fields [[:id :integer {:primary-key true}] [:account :integer]] :partition-by [:range :id]} " +
      ":mention [[:event-id :integer {:foreign-key :event/id}]]}",
  );
  expect(ignored).toEqual([
    { description: "table auth.account", dependants: ["constraint event_account_fkey on event"] },
  ]);
});

test("objects are named from the schema that the connection starts in", async () => {
  const database = await databaseWith(`
    create schema app;
    create type public.mood as enum ('up');
    create table public.tag (id serial primary key);
    create table app.note (id serial primary key, other integer references public.tag, mood public.mood default 'up')`);
  await database.client.query(`alter database ${database.name} set search_path = app`);
  const { models } = await imported(database.url);
  expect(flat(models)).toContain(':tag {:sql-schema "public"');
  expect(messagesOf(await compared(database.url, models))).toEqual([]);
});

test("a role that owns nothing, and may read and write nothing, imports the same models", async () => {
  const database = await databaseWith(sampleSql("django"));
  expect((await imported(await asStranger(database))).models).toBe(
    (await imported(database.url)).models,
  );
});

test("the number of queries does not grow with the schema", async () => {
  const countFor = async (tables: number) => {
    const create = (n: number) =>
      `create table t${n} (a${n} varchar check (a${n} <> '${n}')); create view v${n} as table t${n};`;
    const { url } = await databaseWith(
      Array.from({ length: tables }, (_, n) => create(n)).join(""),
    );
    let count = 0;
    await on(url, (session) => {
      const counting: Session = {
        ...session,
        query: (sql, values) => (count++, session.query(sql, values)),
        batch: (statements) => ((count += statements.length), session.batch(statements)),
        withSignal: (signal) => session.withSignal(signal),
      };
      return introspect(counting, SCOPE);
    });
    return count;
  };
  expect(await countFor(40)).toBe(await countFor(1));
});
