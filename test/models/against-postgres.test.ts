// What the checks let through, PostgreSQL must accept; and what they refuse, it should refuse too.
import { expect, test } from "vitest";
import { advise } from "../../src/models/advice/advise";
import {
  COLUMN_TYPES,
  INDEX_METHODS,
  READY_MADE_DOMAINS,
} from "../../src/models/language/language";
import { readModels } from "../../src/models/read-models";
import { planMigration } from "../../src/plan/plan";
import { statementsOf } from "../../src/plan/stage";
import { NO_HINTS } from "../../src/schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../src/schema/schema";
import { type ScratchDatabase, scratchDatabase } from "../support/postgres";
import { EVERYTHING, sound } from "./support";

function sqlOf(schema: Schema) {
  return statementsOf(planMigration(EMPTY_SCHEMA, schema, NO_HINTS))
    .map(({ sql }) => `${sql};\n`)
    .join("");
}

/** Each text on which the checks and PostgreSQL disagree. */
async function disagreements({ client }: ScratchDatabase, texts: string[], then = "") {
  const found = [];
  for (const text of texts) {
    const { schema, problems } = readModels(text);
    const failure = await client.query(`begin; ${sqlOf(schema)} ${then}`).then(
      () => undefined,
      (error) => error.message,
    );
    await client.query("rollback");
    if (Boolean(failure) !== problems.length > 0)
      found.push(`${text}: ${failure ?? problems[0]!.message}`);
  }
  return found;
}

test("a file with every option builds", async () => {
  sound(EVERYTHING);
  expect(await disagreements(await scratchDatabase(), [EVERYTHING])).toEqual([]);
});

test("an index passes, without advice, exactly when its method can hold the type", async () => {
  const database = await scratchDatabase();
  const texts = COLUMN_TYPES.flatMap((type) =>
    INDEX_METHODS.filter(({ extension }) => !extension).map(
      (method) =>
        `{:a {:fields [[:x :${type.name}]] :indexes [[:i :${method.name} {:fields [:x]}]]}}`,
    ),
  );
  const unadvised = texts.filter(
    (text) => advise(readModels(text), ["no-primary-key"]).length === 0,
  );
  expect(await disagreements(database, unadvised)).toEqual([]);
  await database.client.query("create extension btree_gin; create extension btree_gist");
  expect(await disagreements(database, texts)).toEqual([]);
}, 120_000);

test("a default passes exactly when a row can get it", async () => {
  const numbers = [
    '"12"',
    '" 12 "',
    '"1.5"',
    '"abc"',
    '""',
    "-32768",
    "32768",
    "1e3",
    "99",
    "true",
    "[:now]",
  ];
  const defaults = {
    ":smallint": numbers,
    "[:numeric 4 2]": [...numbers, '"NaN"', "0.001M"],
    ":real": [...numbers, '"-Infinity"'],
    ":boolean": ['"yes"', '"o"', '"OFF"', '"maybe"', "1", "false"],
    "[:varchar 2]": ['"éé"', '"ab  "', '"abc"'],
    ":date": [
      '"2000-02-29"',
      '"1900-02-29"',
      '"2020-13-01"',
      '"NOW()"',
      '"infinity"',
      '"soon"',
      "5",
      "[:now]",
    ],
    ":uuid": [
      '"00000000-0000-4000-8000-000000000001"',
      '"{00000000000040008000000000000001}"',
      '"x"',
      "[:gen_random_uuid]",
      "[:now]",
    ],
    ":jsonb": ['"{}"', '"\\"a\\""', '"a"', "1", "true"],
    ":interval": ['"1 day"', '"long"', "1"],
    "[:array :integer]": ['"{}"', '"{{1,2},{3,NULL}}"', '"{a}"', '"[]"', "1", '"[0:1]={1,2}"'],
  };
  const texts = Object.entries(defaults).flatMap(([type, values]) =>
    values.map((value) => `{:a [[:x ${type} {:default ${value}}]]}`),
  );
  expect(
    await disagreements(await scratchDatabase(), texts, "insert into a default values"),
  ).toEqual([]);
}, 120_000);

test("a trigger passes exactly when PostgreSQL takes it", async () => {
  const extras = [
    "",
    ":for-each :statement",
    ":fields [:x]",
    ":when [:> :old.x 0]",
    ":when [:> :new.x 0]",
    ':old-table "o"',
    ':new-table "n" :for-each :statement',
    ":constraint true",
  ];
  const texts = [":fields [[:x :integer]]", ':view "select 1 as x"'].flatMap((model) =>
    ["before", "after", "instead-of"].flatMap((timing) =>
      [":insert", ":update", ":update :delete", ":truncate"].flatMap((events) =>
        extras.map(
          (extra) =>
            `{:db/functions [[:f {:returns :trigger :language :plpgsql :body "begin end"}]] :a {${model} :triggers [[:t :${timing} {:on [${events}] :execute :f ${extra}}]]}}`,
        ),
      ),
    ),
  );
  // SQL cannot even say :fields without :update.
  const sayable = texts.filter((text) => !/:on \[:(insert|truncate)\].*:fields/.test(text));
  expect(await disagreements(await scratchDatabase(), sayable)).toEqual([]);
}, 120_000);

test("the ready-made domains take good values and refuse bad ones", async () => {
  const { client } = await scratchDatabase();
  await client.query(
    sqlOf(
      sound(`{:db/types [${READY_MADE_DOMAINS.map(({ example }) => example).join(" ")}]}`).schema,
    ),
  );
  const values = {
    email_address: ["a.b+c@example.com", "a b@example.com"],
    url: ["https://example.com/a?b", "example.com"],
    slug: ["a-2", "A--2"],
  };
  for (const [domain, [good, bad]] of Object.entries(values)) {
    await client.query(`select $1::${domain}`, [good]);
    await expect(client.query(`select $1::${domain}`, [bad])).rejects.toThrow(
      "violates check constraint",
    );
  }
});
