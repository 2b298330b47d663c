import { randomUUID } from "node:crypto";
import pg from "pg";
import { onTestFinished } from "vitest";

async function connect(url: string) {
  const client = new pg.Client(url);
  // Dropping a database ends its connections, which is no failure of a test.
  client.on("error", () => {});
  await client.connect();
  return client;
}

async function administer(sql: string) {
  const client = await connect(`${process.env.TEST_POSTGRES_URL}/postgres`);
  await client.query(sql).finally(() => client.end());
}

/** An empty database on the test server, which is dropped when the current test ends. */
export async function scratchDatabase() {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await administer(`create database ${name}`);
  const url = `${process.env.TEST_POSTGRES_URL}/${name}`;
  const client = await connect(url);
  onTestFinished(async () => {
    await client.end();
    await administer(`drop database ${name} with (force)`);
  });
  return {
    name,
    url,
    client,
    /** Runs one statement and gives its rows as arrays. */
    rows: async (text: string, values: unknown[] = []) =>
      (await client.query({ text, values, rowMode: "array" })).rows,
  };
}

export type ScratchDatabase = Awaited<ReturnType<typeof scratchDatabase>>;
