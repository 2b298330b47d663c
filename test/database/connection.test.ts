import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { openSession, withSession } from "../../src/database/connection/open-session";
import { readOnly } from "../../src/database/connection/read-only";
import type { Environment } from "../../src/database/connection/parameters";
import { serverTarget } from "../../src/database/connection/server-target";
import { endpointOf } from "../../src/database/connection/route";
import { describeTarget } from "../../src/database/connection/target";
import { splitPassword } from "../../src/database/connection/url";
import { CancelledError } from "../../src/database/errors";
import { scratchDatabase } from "../support/postgres";
import { freePort } from "../support/postgres-server";
import { failureOf, NO_ENV, sessionOn } from "./support";

describe("URLs", () => {
  test.each([
    ["postgres://ann:p%40ss+1@db:6432/my%20shop", "ann@db:6432/my shop", "p@ss+1"],
    ["postgresql://ann:p@s#s:1@db/shop", "ann@db:5432/shop", "p@s#s:1"],
    ["jdbc:postgresql://db/shop?user=ann@corp&password=a+b%2B", "ann@corp@db:5432/shop", "a b+"],
    ["jdbc:postgresql:shop?user=ann", "ann@localhost:5432/shop", undefined],
    ["postgres://ann@[::1]:1,b:2,c/shop", "ann@[::1]:1,b:2,c:5432/shop", undefined],
    ["postgres:///shop?host=/run/pg&user=ann", "ann@/run/pg:5432/shop", undefined],
    [" postgres://ann@%2Frun%2Fpg?pgbouncer=true\n", "ann@/run/pg:5432/ann", undefined],
  ])("%j is read, and its password can be taken out", (url, description, password) => {
    const target = serverTarget(url, {});
    expect([describeTarget(target), target.secrets().password]).toEqual([description, password]);
    const split = splitPassword(url);
    const rest = serverTarget(split.url, {});
    expect([describeTarget(rest), split.password]).toEqual([description, password]);
    expect(rest.secrets().password).toBeUndefined();
  });

  test("PG variables fill in only what the URL leaves out", () => {
    const env = { PGHOST: "h", PGPORT: "1", PGUSER: "u", PGDATABASE: "d", PGPASSWORD: "env" };
    expect(describeTarget(serverTarget(undefined, env))).toBe("u@h:1/d");
    expect(describeTarget(serverTarget("postgres://db/shop", env))).toBe("u@db:1/shop");
    expect(serverTarget("postgres://db", env, "stored").secrets().password).toBe("stored");
    expect(serverTarget("postgres://u:own@db", env, "stored").secrets().password).toBe("own");
  });

  test.each([
    ["postgres://db", "prefer"],
    ["postgres://db?ssl=true", "require"],
    ["jdbc:postgresql://db/?ssl=true", "verify-full"],
    ["jdbc:postgresql://db/?ssl&sslfactory=org.postgresql.ssl.NonValidatingFactory", "require"],
    ["jdbc:postgresql://db/?ssl=true&sslmode=verify-ca", "verify-ca"],
    ["postgres://db?requiressl=1", "require"],
    ["postgres://db?sslrootcert=system", "verify-full"],
  ])("%s means sslmode=%s", (url, mode) => {
    expect(serverTarget(url, {}).tls.mode).toBe(mode);
  });

  test.each([
    "mysql://ann:hunter2@db/shop",
    "postgres://ann:hunter2/x@db/shop",
    "postgres://ann:12/hunter2@db/shop",
    "postgres://ann:12?hunter2@db/shop",
    "postgres://ann:hunter2%@db/shop",
    "postgres://ann:hunter2",
    "postgres://db/shop&password=hunter2",
    "jdbc:postgresql://db/shop;password=hunter2",
    "postgres://db/shop?user=ann?password=hunter2",
    "jdbc:postgresql://db/shop?password=a&hunter2",
    "postgres://ann:hunter2@db:99999/shop",
    "postgres://ann:hunter2@db/shop?sslmode=maybe",
    "postgres://ann:hunter2@db/shop?sslmod=verify-full",
    "postgres://ann:hunter2@db/shop?require_auth=scram-sha-256",
    "postgres://ann:hunter2@db/shop?gssencmode=require",
    "postgres://ann:hunter2@db/shop?target_session_attrs=readwrite",
    "postgres://ann:hunter2@a,b/shop?hostaddr=127.0.0.1",
  ])("%s is refused without showing the password", async (url) => {
    const error = await failureOf((async () => serverTarget(url, {}))());
    expect(error.kind).toBe("settings");
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("a service in the environment is refused where it would choose the host", () => {
    const env = { PGSERVICE: "prod", PGUSER: "u" };
    expect(() => serverTarget("postgres:///shop", env)).toThrow("pg_service.conf");
    expect(describeTarget(serverTarget("postgres://db/shop", env))).toBe("u@db:5432/shop");
  });

  test("each address of a far host gets more time than Node would give it", () => {
    expect(endpointOf({ host: "db", port: 1 })).toHaveProperty("autoSelectFamilyAttemptTimeout");
  });

  test("a target that is logged shows no password", () => {
    const target = serverTarget("postgres://ann:hunter2@db/shop?sslpassword=hunter2", {});
    expect(inspect(target, { depth: null }) + JSON.stringify(target)).not.toContain("hunter2");
  });
});

describe("connecting", () => {
  const ask = (url: string, sql = "select 1", env: Environment = NO_ENV) =>
    withSession(serverTarget(url, env), {}, async (session) =>
      Object.values((await session.query(sql))[0]!),
    );

  test("JDBC's parameters reach the server", async () => {
    const { url, name } = await scratchDatabase();
    const { host, username, password } = new URL(url);
    const jdbc = `jdbc:postgresql://${host}/${name}?user=${username}&password=${password}&ApplicationName=my+app&currentSchema=a,%20b&options=-c%20work_mem=7MB`;
    const settings = ["application_name", "search_path", "work_mem"];
    expect(
      await ask(jdbc, `select ${settings.map((s) => `current_setting('${s}') ${s}`)}`),
    ).toEqual(["my app", "a, b", "7MB"]);
  });

  test("each failure says what is wrong", async () => {
    const { url, name } = await scratchDatabase();
    const { password, port } = new URL(url);
    const cases = [
      [url.replace(password, "hunter2"), "password", "was not accepted"],
      [url.replace(`:${password}`, ""), "password", "asks for a password"],
      [url.replace(name, "nowhere"), "refused", "nowhere does not exist"],
      [url.replace(`:${port}`, `:${await freePort()}`), "unreachable", "nothing answers"],
      [`${url}?sslmode=require`, "tls", "has no TLS"],
      [`${url}?channel_binding=require`, "tls", "channel binding"],
      [`${url}?sslrootcert=/nonexistent/ca.crt`, "settings", "cannot be read"],
    ] as const;
    for (const [wrong, kind, words] of cases) {
      const error = await failureOf(ask(wrong));
      expect(error).toMatchObject({ kind, message: expect.stringContaining(words) });
      expect(inspect(error)).not.toMatch(new RegExp(`hunter2|${password}`));
    }
  });

  test("of several hosts, the first that answers is used", async () => {
    const { url } = await scratchDatabase();
    expect(await ask(url.replace("@", `@127.0.0.1:${await freePort()},`))).toEqual([1]);
  });

  test("a server that refuses the user ends the search among hosts", async () => {
    const { url } = await scratchDatabase();
    const { password, host } = new URL(url);
    let reached = false;
    const next = createServer((socket) => ((reached = true), socket.destroy()));
    await once(next.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void next.close());
    const both = url.replace(host, `${host},127.0.0.1:${(next.address() as AddressInfo).port}`);
    await expect(ask(both.replace(`:${password}@`, ":wrong@"))).rejects.toThrow("not accepted");
    expect(reached).toBe(false);
  });

  test("only a server of the kind that is asked for is used", async () => {
    const { url } = await scratchDatabase();
    const frozen = "options=-c%20default_transaction_read_only=on";
    for (const fits of [
      "target_session_attrs=read-write",
      "target_session_attrs=prefer-standby",
      `target_session_attrs=primary&${frozen}`,
      `targetServerType=secondary&${frozen}`,
    ]) {
      expect(await ask(`${url}?${fits}`)).toEqual([1]);
    }
    for (const kind of ["standby", "read-only", `read-write&${frozen}`]) {
      await expect(ask(`${url}?target_session_attrs=${kind}`)).rejects.toThrow("is asked for");
    }
  });

  test("Prisma's schema keeps its capitals", async () => {
    const { url, rows } = await scratchDatabase();
    await rows('create schema "My Shop"');
    expect(await ask(`${url}?schema=My%20Shop`, "select current_schema")).toEqual(["My Shop"]);
  });

  test("a connection that the server ended while it was idle says why", async () => {
    const { url, rows } = await scratchDatabase();
    const session = await sessionOn(url);
    const [own] = await session.query("select pg_backend_pid() as id");
    await rows("select pg_terminate_backend($1, 10000)", [own!.id]);
    await expect(session.query("select 1")).rejects.toThrow("was lost");
    await expect(session.query("select 1")).rejects.toThrow("administrator command");
  });

  test("the password file is used, unless others can read it", async () => {
    const { url, name } = await scratchDatabase();
    const { password, port } = new URL(url);
    const HOME = mkdtempSync(join(tmpdir(), "tablewright-home-"));
    onTestFinished(() => rmSync(HOME, { recursive: true }));
    const PGPASSFILE = join(HOME, "passwords");
    const lines = `# mine\n*:*:other:*:no\r\n*:${port}:${name}:*:${password}\r\n`;
    writeFileSync(PGPASSFILE, lines, { mode: 0o600 });
    const connect = () => ask(url.replace(`:${password}`, ""), "select 1", { HOME, PGPASSFILE });
    expect(await connect()).toEqual([1]);
    writeFileSync(PGPASSFILE, `localhost:*:*:*:${password}`);
    const byName = `postgres://${new URL(url).username}@localhost:${port}/${name}?hostaddr=127.0.0.1`;
    expect(await ask(byName, "select 1", { HOME, PGPASSFILE })).toEqual([1]);
    chmodSync(PGPASSFILE, 0o644);
    if (process.platform !== "win32")
      await expect(connect()).rejects.toThrow("while others can read it");
  });

  test("a server that never answers ends in a timeout, or at a cancel", async () => {
    const silent = createServer((socket) => socket.on("error", () => {})).listen(0, "127.0.0.1");
    await once(silent, "listening");
    onTestFinished(() => void silent.close());
    const url = `postgres://ann@127.0.0.1:${(silent.address() as AddressInfo).port}/shop`;
    await expect(ask(`${url}?connect_timeout=1`)).rejects.toThrow("did not answer in time");
    const cancelled = openSession(serverTarget(url, NO_ENV), { signal: AbortSignal.timeout(100) });
    await expect(cancelled).rejects.toBeInstanceOf(CancelledError);
  });

  test("a read-only stretch refuses writes, and leaves the session usable", async () => {
    const session = await sessionOn((await scratchDatabase()).url);
    const write = () => session.query("create table t ()");
    await expect(readOnly(session, write)).rejects.toThrow("read-only transaction");
    expect(await write()).toEqual([]);
    expect(await session.isPooled()).toBe(false);
  });
});
