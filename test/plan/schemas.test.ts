import { expect, test } from "vitest";
import { EMPTY_SCHEMA } from "../../src/schema/schema";
import { backward, forward, generate, run } from "../support/engine";
import { scratchDatabase } from "../support/postgres";

test("a schema goes with its last model, unless it holds something unknown", async () => {
  const { client, rows } = await scratchDatabase();
  const first = generate(EMPTY_SCHEMA, "{:kept.a [[:n :integer]] :gone.b [[:n :integer]]}");
  await run(client, forward(first));
  await client.query("create table kept.unknown ()");
  await run(client, backward(first));
  expect(await rows("select nspname from pg_namespace where nspname in ('kept', 'gone')")).toEqual([
    ["kept"],
  ]);
});
