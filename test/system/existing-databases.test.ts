// Import and drift on the system's PostgreSQL (15 on Debian 12), with its pg_dump, and across versions.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { adoptDrift } from "../../src/project/drift/adopt-drift";
import { checkDrift } from "../../src/project/drift/check-drift";
import { DRIFTS, MODELS } from "../database/introspection/drift-cases";
import {
  expectEachDriftFound,
  expectNoFalseDrift,
  expectRoundTrip,
} from "../database/introspection/expectations";
import {
  SAMPLES,
  compared,
  databaseWith,
  factsOf,
  imported,
  messagesOf,
  on,
  sampleSql,
} from "../database/introspection/support";
import { projectWith } from "../project/existing-database/support";
import { useCommandLine } from "../support/cli";
import { scratchDatabase } from "../support/postgres";

const scratchProject = useCommandLine();
const newerServer = process.env.TEST_POSTGRES_URL;

beforeAll(async () => {
  const script = 'echo "postgres://$PGUSER:$PGPASSWORD@127.0.0.1:$PGPORT"; read line; true';
  const cluster = spawn("pg_virtualenv", ["-t", "-o", "fsync=off", "sh", "-c", script]);
  await once(cluster, "spawn");
  for await (const line of createInterface(cluster.stdout)) {
    if (!line.startsWith("postgres://")) continue;
    vi.stubEnv("TEST_POSTGRES_URL", line);
    return async () => {
      cluster.stdout.resume();
      cluster.stdin.end();
      await once(cluster, "exit");
    };
  }
  throw new Error("pg_virtualenv did not start a server.");
});

async function onNewerServer(sql: string) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const administer = (statement: string) =>
    on(`${newerServer}/postgres`, (session) => session.query(statement));
  await administer(`create database ${name}`);
  onTestFinished(async () => void (await administer(`drop database ${name} with (force)`)));
  execFileSync("psql", ["-Xq", "-v", "ON_ERROR_STOP=1", `${newerServer}/${name}`], {
    input: sql,
    stdio: "pipe",
  });
  return `${newerServer}/${name}`;
}

test.each(SAMPLES)("the %s schema is rebuilt exactly from its imported models", async (name) => {
  await expectRoundTrip(sampleSql(name));
});

test("no spelling is a difference", expectNoFalseDrift);

test("each change by hand is found and undone", expectEachDriftFound);

test("every kind of change by hand can be adopted", async () => {
  const { project, connection, migrate, sql, read, write, database } = await projectWith(MODELS);
  await migrate();
  for (const [change] of DRIFTS.filter(([, message]) => !/only as|^schema/.test(message))) {
    await sql(change);
    const drift = await checkDrift(project, connection);
    expect.soft((await adoptDrift(project, drift)).refused, change).toEqual([]);
    expect.soft(messagesOf(await compared(database.url, read("models.edn"))), change).toEqual([]);
    write("models.edn", MODELS);
    await sql(drift.restoreSql);
  }
});

test.each(SAMPLES)("the %s schema of one version is no drift on the other", async (name) => {
  const urls = [(await databaseWith(sampleSql(name))).url, await onNewerServer(sampleSql(name))];
  for (const [source, other] of [urls, urls.toReversed()]) {
    expect(messagesOf(await compared(other!, (await imported(source!)).models))).toEqual([]);
  }
});

test("a whole dump, with owners, grants and rows, gives the models of its database", async () => {
  const original = await databaseWith(`${sampleSql("rails")}
    insert into users (username, bio) values ('a', E'it''s $$\\n\\\\.');
    grant select on users to public`);
  const dump = execFileSync("pg_dump", ["--create", "--clean", original.url]);
  const { must } = scratchProject({ "dump.sql": dump });
  must("import", "--from", "dump.sql");
  must("migrate", "--fake", "--url", original.url);
  must("drift", "--url", original.url);

  const [built, restored] = [await scratchDatabase(), await scratchDatabase()];
  must("migrate", "--url", built.url);
  execFileSync("psql", ["-Xq", restored.url], {
    input: execFileSync("pg_dump", [original.url]),
    stdio: "pipe",
  });
  expect(await factsOf(built.url)).toEqual(await factsOf(restored.url));
});
