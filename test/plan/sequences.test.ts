import { expect, test } from "vitest";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { catalogOf } from "../support/catalog";
import { backward, between, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

const declared = (name: string, options: string, type = ":integer") =>
  `:db/sequences [[:${name} {${options}}]]
   :t [[:id ${type} {:default [:nextval "${name}"]}] [:n :integer]]`;

const OWNED = {
  serial: ":t [[:id :serial] [:n :integer]]",
  identity: ":t [[:id :integer {:identity :by-default}] [:n :integer]]",
};
const DECLARED = {
  "the same name": declared("t_id_seq", ":type :integer :owned-by :t/id"),
  "another name and type": declared("numbers", ':comment "Ours"', ":numeric"),
  "another start and owner": declared("t_id_seq", ":start 2 :owned-by :t/n"),
};
const RESPELLINGS = [
  ["serial", "identity", OWNED.serial, OWNED.identity],
  ...Object.entries(OWNED).flatMap(([owned, first]) =>
    Object.entries(DECLARED).map(([other, second]) => [owned, other, first, second]),
  ),
  ["an owned sequence", "a free one", declared("s", ":owned-by :t/id"), declared("s", "")],
  [
    "an owned sequence",
    "another table's",
    declared("s", ":owned-by :t/id"),
    `${declared("s", ":owned-by :u/id")} :u [[:id :integer]]`,
  ],
];

const ACCESS = `select relowner::regrole::text, has_sequence_privilege('pg_database_owner', oid, 'usage'),
    has_sequence_privilege('pg_signal_backend', oid, 'usage with grant option'),
    has_sequence_privilege('pg_read_all_stats', oid, 'select')
  from pg_class where relkind = 'S'`;

test.each(RESPELLINGS)(
  "%s and %s take each other's place, with position and privileges",
  async (_one, _other, first, second) => {
    const { client, rows } = await scratchDatabase();
    const fresh = (await scratchDatabase()).client;
    await run(fresh, forward(generate(EMPTY_SCHEMA, `{${second}}`)));
    await client.query("set role pg_database_owner");
    await run(client, forward(generate(EMPTY_SCHEMA, `{${first}}`)));
    const original = await catalogOf(client);
    await client.query(`reset role;
      grant usage on all sequences in schema public to pg_signal_backend with grant option;
      alter default privileges grant select on sequences to pg_read_all_stats;
      select setval(oid, 9) from pg_class where relkind = 'S'`);
    const next = () => rows("insert into t default values returning id::integer");
    const change = between(`{${first}}`, `{${second}}`);

    await run(client, forward(change));
    expect(await catalogOf(client)).toEqual(await catalogOf(fresh));
    expect(await next()).toEqual([[10]]);
    const owner = second.includes(":u/id") ? "postgres" : "pg_database_owner";
    expect(await rows(ACCESS)).toEqual([[owner, true, true, false]]);

    await client.query("delete from t");
    await run(client, backward(change));
    expect(await catalogOf(client)).toEqual(original);
    expect(await next()).toEqual([[11]]);
    expect(await rows(ACCESS)).toEqual([["pg_database_owner", true, true, false]]);
    expect(JSON.stringify([forward(change), backward(change)])).not.toContain(
      "how far it has counted",
    );
  },
);

test("a superuser gives a serial to a table of another role", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query("create table t (id integer); alter table t owner to pg_database_owner");
  await run(client, forward(between("{:t [[:id :integer]]}", "{:t [[:id :serial]]}")));
  await client.query("set role pg_database_owner");
  expect(await rows("insert into t default values returning id")).toEqual([[1]]);
});

test("a serial that is declared stays the same sequence, so a hand-made default goes on using it", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query(`create table t (id serial, n integer);
    create table mine (n integer default nextval('t_id_seq'))`);
  const change = between(`{${OWNED.serial}}`, `{${declared("numbers", "")}}`);
  await run(client, forward(change));
  expect(await rows("insert into mine default values returning n")).toEqual([[1]]);
  await run(client, backward(change));
  expect(await rows("insert into mine default values returning n")).toEqual([[2]]);
});

test("a superuser gives a new sequence to an unchanged table of another role", async () => {
  const { client, rows } = await scratchDatabase();
  await client.query("create table t (id integer); alter table t owner to pg_database_owner");
  const table = ":t [[:id :integer]]";
  await run(
    client,
    forward(between(`{${table}}`, `{:db/sequences [[:s {:owned-by :t/id}]] ${table}}`)),
  );
  await client.query("set role pg_database_owner");
  expect(await rows("select nextval('s')::integer")).toEqual([[1]]);
});

test.each([
  ["increment by 10 maxvalue 500 cycle", [1, 11, 21]],
  ["increment by -1 no minvalue no maxvalue start -5 restart", [-5, -6, -7]],
])("a sequence that is made anew keeps its comment and a hand-set %s", async (options, ids) => {
  const { client, rows } = await scratchDatabase();
  await client.query(`create table t (id serial, n integer);
    alter sequence t_id_seq ${options}; comment on sequence t_id_seq is 'Odd'`);
  const state = () => rows("select s.*, obj_description('t_id_seq'::regclass) from pg_sequences s");
  const next = async () => (await rows("insert into t default values returning id"))[0][0];
  const change = between(`{${OWNED.serial}}`, `{${OWNED.identity}}`);
  expect(await next()).toBe(ids[0]);
  for (const [index, plan] of [forward, backward].entries()) {
    const before = await state();
    await run(client, plan(change));
    expect(await state()).toEqual(before);
    expect(await next()).toBe(ids[index + 1]);
  }
});
