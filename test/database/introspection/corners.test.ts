// Corners of PostgreSQL's catalog: each is either rebuilt exactly, or listed by name.
import { expect, test } from "vitest";
import { expectRoundTrip } from "./expectations";
import { compared, databaseOf, databaseWith, imported, messagesOf, run, schemaOf } from "./support";
import { planMigration } from "../../../src/plan/plan";
import { NO_HINTS } from "../../../src/schema/hints";
import { EMPTY_SCHEMA } from "../../../src/schema/schema";

const TRIGGER_FUNCTION = "create function pass() returns trigger language plpgsql as 'begin end';";

test.each([
  ["a domain over the rows of a table", "create table a (id integer); create domain d as a"],
  [
    "a second sequence that an identity column owns",
    "create table t (id bigint generated always as identity); create sequence z owned by t.id",
  ],
  ["a default that is cut to size", "create table t (code varchar(2) default 'abc'::varchar(2))"],
  [
    "a materialized view that reads a view through a function",
    `create view z as select 1 as n;
     create function total() returns bigint language sql as 'select count(*) from public.z';
     create materialized view m as select total()`,
  ],
  ["the sequences of an unlogged table", "create unlogged table t (id serial)"],
])("%s is rebuilt exactly", async (_, sql) => {
  await expectRoundTrip(sql);
});

test("every detail that the models cannot say is listed, and is no drift", async () => {
  const { url } = await databaseWith(`${TRIGGER_FUNCTION}
    comment on schema public is 'Ours';
    create unlogged sequence scratch;
    create table t (id integer generated always as identity primary key, n integer);
    alter sequence t_id_seq as bigint;
    comment on index t_pkey is 'The key';
    create index sums on t ((n + 1));
    alter index sums alter 1 set statistics 500;
    create table lax (id integer references t);
    alter table lax disable trigger all;
    create table p (n integer constraint positive check (n > 0)) partition by list (n);
    create table p1 partition of p default;
    create index on p (n);
    alter index p1_n_idx set (fillfactor = 50);
    comment on constraint positive on p1 is 'A copy';
    create trigger watch before insert on p for each row execute function pass();
    alter table p1 disable trigger watch;
    create table base (n integer not null no inherit, twice integer generated always as (n * 2) stored);
    create table child () inherits (base);
    alter table child alter twice set expression as (n * 3);
    create view loop as select 1 as n;
    create function looped() returns setof loop language sql as 'select 1';
    create or replace view loop as select n from looped()`);
  const { models, unmodelled } = await imported(url);
  expect(unmodelled.map(({ description }) => description).sort()).toEqual([
    "NO INHERIT on constraint base_n_not_null on table base",
    "UNLOGGED on sequence scratch",
    "the circular definition of view loop",
    "the comment on constraint positive on table p1",
    "the comment on index t_pkey",
    "the comment on schema public",
    "the disabled foreign key checks of table lax",
    "the enabling or disabling of trigger watch on table p1",
    "the generated value of column child.twice, unlike its parent's",
    "the nullability of column child.n, unlike its parent's",
    "the statistics of index sums",
    "the storage parameters of index p1_n_idx",
    "the type of sequence t_id_seq",
  ]);
  expect(messagesOf(await compared(url, models))).toEqual([]);
  expect(messagesOf(await compared((await databaseOf(models)).url, models))).toEqual([]);
});

test("where the first schema shares names with public, every object says its schema", async () => {
  const startingInApp = async (sql: string) => {
    const database = await databaseWith(`create schema app; ${sql}`);
    await database.client.query(`alter database ${database.name} set search_path = app, public`);
    return database.url;
  };
  const url = await startingInApp(`
    create table public.tag (id serial primary key);
    create table app.tag (id serial primary key, other integer references public.tag);
    create view public.z as select 1 as n;
    create view app.z as select n from public.z;
    create view app.a as select n from app.z`);
  const { models } = await imported(url);
  expect([...schemaOf(models).tables.keys()]).toEqual(["app.tag", "tag"]);
  expect(messagesOf(await compared(url, models))).toEqual([]);

  const copy = await startingInApp("");
  await run(copy, planMigration(EMPTY_SCHEMA, schemaOf(models), NO_HINTS).stages);
  expect((await imported(copy)).models).toBe(models);
});
