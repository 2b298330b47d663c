import { expect, test } from "vitest";
import { scratchDatabase } from "./postgres";

test("each test gets an empty database on a real server", async () => {
  const database = await scratchDatabase();
  expect(await database.rows("select from pg_tables where schemaname = 'public'")).toEqual([]);
});
