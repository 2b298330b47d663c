import { join } from "node:path";
import { pathToFileURL } from "node:url";
import pg from "pg";
import { bundleForNode } from "../../bundle-for-node.mjs";
import { ROOT } from "../../run.mjs";

/** The tests' PostgreSQL server, with a way to get empty databases on it. */
export async function startPostgres() {
  // Node 20 cannot load TypeScript by itself.
  const compiled = join(ROOT, ".cache", "bench", "postgres-server.mjs");
  const source = join(ROOT, "test", "support", "postgres-server.ts");
  await bundleForNode(source, compiled, { format: "esm", packages: "external" });
  const server = await (await import(pathToFileURL(compiled).href)).startPostgres();

  let count = 0;
  async function newDatabase() {
    const name = `bench_${count++}`;
    const client = new pg.Client(`${server.url}/postgres`);
    await client.connect();
    await client.query(`create database ${name}`).finally(() => client.end());
    return `${server.url}/${name}`;
  }
  return { ...server, newDatabase };
}
