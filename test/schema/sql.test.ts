import fc from "fast-check";
import { expect, test } from "vitest";
import { defaultSequenceName } from "../../src/schema/generated-names";
import { cutName } from "../../src/schema/names";
import { quoteBody, quoteName, quoteText } from "../../src/schema/sql-quote";
import { sqlTokens } from "../../src/schema/sql-tokens";
import { scratchDatabase } from "../support/postgres";

const awkward = fc.string({
  unit: fc.constantFrom(..."'\"\\$;-/* \nAaé名😀"),
  minLength: 1,
  maxLength: 40,
  size: "max",
});
const SAMPLES = fc.sample(awkward, { seed: 1, numRuns: 100 });

test.each(["on", "off"])(
  "text, bodies and names reach PostgreSQL whole, with standard strings %s",
  async (setting) => {
    const { client } = await scratchDatabase();
    await client.query(`set standard_conforming_strings = ${setting}`);
    for (const text of SAMPLES) {
      const { rows } = await client.query(
        `select array[${quoteText(text)}, ${quoteBody(text)}] as ${quoteName(text)}`,
      );
      expect(rows).toEqual([{ [cutName(text)]: [text, text] }]);
    }
  },
);

test("the lexer takes each quoted thing as one token", () => {
  for (const text of SAMPLES) {
    const tokens = sqlTokens(
      `${quoteText(text)} /* a /* b */ */ ${quoteBody(text)} -- c\n${quoteName(text)}`,
    );
    expect(tokens).toMatchObject([
      { kind: "string" },
      { kind: "string", value: text },
      { value: text },
    ]);
  }
});

test("every keyword that PostgreSQL reserves is quoted", async () => {
  const { rows } = await scratchDatabase();
  const words = (await rows("select word from pg_get_keywords() where catcode <> 'U'")).flat();
  expect(words.map(quoteName)).toEqual(words.map((word) => `"${word}"`));
});

test.each([
  ["t", "c".repeat(63)],
  ["t".repeat(40), "c".repeat(40)],
  ["é".repeat(31), "名".repeat(15)],
])("the sequence of %s.%s has the name that PostgreSQL gives it", async (table, column) => {
  const { client, rows } = await scratchDatabase();
  await client.query(`create table ${quoteName(table)} (${quoteName(column)} serial)`);
  expect(await rows("select sequencename from pg_sequences")).toEqual([
    [defaultSequenceName(table, column)],
  ]);
});
