// A migration takes its strongest locks first, so that clients only wait for it.
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { statementsOf } from "../../src/plan/stage";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { between, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

const locksOf = (first: string, second: string) =>
  statementsOf(forward(between(first, second)))
    .map(({ sql }) => sql)
    .filter((sql) => sql.startsWith("LOCK"));

const P = ":p [[:id :integer {:primary-key true}]]";

test.each([
  ["[:a :text {:null false}]", []],
  ["[:a :text {:index true}]", []],
  ['[:a :text {:migrate {:backfill "x"}}]', ["t IN EXCLUSIVE"]],
  ['[:a :text {:null false :migrate {:backfill "x"}}]', ["t IN ACCESS EXCLUSIVE"]],
  ["[:a :text] [:p {:foreign-key :p/id}]", ["p IN SHARE ROW EXCLUSIVE", "t IN ACCESS EXCLUSIVE"]],
])("a text column becomes %s", (fields, locks) => {
  expect(locksOf(`{${P} :t [[:a :text]]}`, `{${P} :t [${fields}]}`)).toEqual(
    locks.map((lock) => `LOCK TABLE ${lock} MODE`),
  );
});

const view = (fields: string) => `:v {:view "select ${fields} from t"}`;
const FIRST = `{:t [[:id :integer] [:a :text]] ${view("id")}}`;
const filled = (options: string, fields = "id") =>
  `{:t [[:id :integer] [:a :text {${options} :migrate {:backfill "x"}}]] ${view(fields)}}`;

test.each([
  [
    "writes twice",
    "update t set id = 2 where id = 2",
    "update t set id = 1 where id = 1",
    filled(":null false"),
  ],
  [
    "locks a row first",
    "select from t where id = 2 for update",
    "update t set id = 1 where id = 1",
    filled(""),
  ],
  [
    "has locked a view",
    "alter view v set (security_barrier)",
    "select from v",
    filled(":null false", "id, a"),
  ],
])("a client that %s does not deadlock with a backfill", async (_, begun, next, models) => {
  const { client, url, rows } = await scratchDatabase();
  await run(client, forward(generate(EMPTY_SCHEMA, FIRST)));
  await client.query("insert into t values (1), (2)");
  const [[pid]] = await rows("select pg_backend_pid()");
  const other = new pg.Client(url);
  await other.connect();
  onTestFinished(() => other.end());

  await other.query(`begin; ${begun}`);
  const migrating = run(client, forward(between(FIRST, models)));
  const isWaiting = async () =>
    (await other.query("select from pg_locks where pid = $1 and not granted", [pid])).rowCount;
  while (!(await isWaiting())) await sleep(10);
  await Promise.all([other.query(`${next}; commit`), migrating]);
  expect(await rows("select distinct a from t")).toEqual([["x"]]);
});
