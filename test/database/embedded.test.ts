import { fork } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import {
  openSession,
  serverVersion,
  withSession,
} from "../../src/database/connection/open-session";
import { embeddedExists } from "../../src/database/embedded/data-folder";
import { CancelledError } from "../../src/database/errors";
import { migrate } from "../../src/database/runner/migrate";
import { buildEmbeddedDatabase } from "../support/embedded-database";
import { scratchFolder } from "../support/scratch-folder";
import { failureOf, sqlMigration } from "./support";

// Creating a database is slow, so these tests share one, in this order.
const folder = mkdtempSync(join(tmpdir(), "tablewright émbedded #1 "));
const target = { kind: "embedded", folder } as const;
const SLOW = { timeout: 600_000 };

beforeAll(buildEmbeddedDatabase);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("killed while it is being created, it leaves no database", SLOW, async () => {
  const controller = new AbortController();
  const failure = failureOf(openSession(target, { signal: controller.signal }));
  await vi.waitUntil(() => existsSync(join(folder, "data.new/PG_VERSION")), SLOW);
  controller.abort();
  expect(await failure).toBeInstanceOf(CancelledError);
  expect(embeddedExists(folder)).toBe(false);
});

test("two at once take turns, and the migration is applied once", SLOW, async () => {
  const migrations = [
    sqlMigration(
      1,
      "create extension citext; create table t (n citext); insert into t values ('A')",
    ),
    sqlMigration(2, "-- NO TRANSACTION\ncreate index concurrently on t (n)"),
  ];
  const waits: string[] = [];
  const runner = () =>
    withSession(target, { onWait: (message) => waits.push(message) }, (session) =>
      migrate(session, migrations),
    );
  expect((await Promise.all([runner(), runner()])).flat()).toHaveLength(2);
  expect(waits.join()).toContain("Waiting for another window");
  expect(readdirSync(join(folder, "lock"))).toEqual([]);
});

test(
  "it answers as a server does, and cancelling loses only what was not committed",
  SLOW,
  async () => {
    const controller = new AbortController();
    await withSession(target, { signal: controller.signal }, async (session) => {
      const { postgres } = JSON.parse(readFileSync(join(folder, "version.json"), "utf8"));
      expect(Math.floor((await serverVersion(session)).number / 10000)).toBe(Number(postgres));
      const error = await failureOf(session.batch(["select 1", "select 1 / 0"]));
      expect(error).toMatchObject({ index: 1, reason: { code: "22012" } });
      await expect(session.query("select 1 / $1", [0])).rejects.toThrow("division by zero");
      expect(await session.query("select $1::int[] as list", [[1, 2]])).toEqual([{ list: [1, 2] }]);

      await session.query("insert into t values ('committed')");
      await session.batch(["begin", "insert into t values ('lost')"]);
      const endless = failureOf(session.query("do $$ begin loop end loop; end $$"));
      setTimeout(() => controller.abort(), 200);
      expect(await endless).toBeInstanceOf(CancelledError);
    });
    const rows = await withSession(target, {}, (session) => session.query("table t order by n"));
    expect(rows).toEqual([{ n: "A" }, { n: "committed" }]);
  },
);

test("endless recursion is an error, and a crash ends the session", SLOW, async () => {
  await withSession(target, {}, async (session) => {
    await session.query(
      "create function f() returns int language plpgsql as 'begin return f(); end'",
    );
    await expect(session.query("select f()")).rejects.toThrow("stack depth limit exceeded");
    await expect(session.query(`select 1${" + 1".repeat(50_000)}`)).rejects.toThrow(
      /was lost|stack depth/,
    );
  });
});

test("it starts where Tablewright's own path has a # and a %", SLOW, async () => {
  const { path } = scratchFolder();
  for (const name of ["embedded-database.js", "pglite"]) {
    cpSync(join("dist", name), path(`C# 100%/${name}`), { recursive: true });
  }
  const child = fork(path("C# 100%/embedded-database.js"), [folder], {
    execArgv: [],
    serialization: "advanced",
  });
  onTestFinished(async () => {
    child.kill();
    await once(child, "exit");
  });
  expect(await once(child, "message")).toContainEqual({ kind: "ready" });
});

test("data of another PostgreSQL is refused, and left as it is", SLOW, async () => {
  writeFileSync(join(folder, "version.json"), '{"postgres": "12"}');
  await expect(openSession(target)).rejects.toThrow(/made by PostgreSQL 12.*left untouched/);
  expect(embeddedExists(folder)).toBe(true);
});
