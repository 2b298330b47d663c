import { expect, test } from "vitest";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { catalogOf } from "../support/catalog";
import { backward, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

const KINDS = [
  ":integer",
  ":bigint",
  ":smallserial",
  ":serial",
  ":bigserial",
  ":integer {:identity :always}",
  ":bigint {:identity :by-default}",
];
const counts = (kind: string) => /serial|identity/.test(kind);

test.each(KINDS)("%s becomes each other kind of integer, and counts on", async (from) => {
  const { client, rows } = await scratchDatabase();
  const first = generate(EMPTY_SCHEMA, `{:t [[:id ${from}]]}`);
  for (const to of KINDS.filter((kind) => kind !== from)) {
    const direct = generate(EMPTY_SCHEMA, `{:t [[:id ${to}]]}`);
    await run(client, forward(direct));
    const fresh = await catalogOf(client);
    await run(client, backward(direct));

    await run(client, forward(first));
    const original = await catalogOf(client);
    await client.query("insert into t overriding system value values (5)");
    // Numbers that were handed out must not come again, even where their rows are gone.
    if (counts(from)) await client.query("select setval('t_id_seq', 9)");
    const change = generate(first.after, `{:t [[:id ${to}]]}`);
    await run(client, forward(change));
    expect(await catalogOf(client), to).toEqual(fresh);
    if (counts(to)) {
      expect(await rows("insert into t default values returning id::integer"), to).toEqual([
        [counts(from) ? 10 : 6],
      ]);
    }
    await run(client, backward(change));
    expect(await catalogOf(client), to).toEqual(original);
    await run(client, backward(first));
  }
});

// Neither sequence fits into ADD COLUMN, so the rows are numbered by a later statement.
const LATE_SEQUENCES = [
  { type: ":serial {:sequence {:cache 2}}", others: "" },
  { type: ":integer {:identity :always}", others: ":child {:inherits [:t] :fields []}" },
];
const READERS = [
  { old: "", reader: "[:copy :integer {:generated [:+ :id 0]}]" },
  { old: "", reader: "[:copy :integer {:migrate {:backfill :id}}]" },
  { old: "[:copy :text]", reader: "[:copy :integer {:migrate {:using :id}}]" },
];

test.each(LATE_SEQUENCES.flatMap((late) => READERS.map((reader) => ({ ...late, ...reader }))))(
  "a new $type is numbered before $reader reads it",
  async ({ type, others, old, reader }) => {
    const { client, rows } = await scratchDatabase();
    const first = generate(EMPTY_SCHEMA, `{:t [[:name :text] ${old}] ${others}}`);
    await run(client, forward(first));
    await client.query("insert into t (name) values ('a'), ('b')");
    const models = `{:t [[:name :text] ${reader} [:id ${type}]] ${others}}`;
    await run(client, forward(generate(first.after, models)));
    expect(await rows("select id, copy from t order by id")).toEqual([
      [1, 1],
      [2, 2],
    ]);
  },
);
