import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withSession } from "../../src/database/connection/open-session";
import { serverTarget } from "../../src/database/connection/server-target";
import { CancelledError } from "../../src/database/errors";
import { failureOf, migrateAt, NO_ENV, sessionOn, sqlMigration } from "../database/support";
import { startPostgres } from "../support/postgres-server";

const folder = mkdtempSync(join(tmpdir(), "tablewright-tls-"));
const file = (name: string) => join(folder, name);
let server: Awaited<ReturnType<typeof startPostgres>>;

function certify(name: string, subject: string, ...more: string[]) {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1"];
  const files = ["-keyout", `${name}.key`, "-out", `${name}.crt`];
  execFileSync("openssl", ["req", "-x509", ...key, ...files, "-subj", `/CN=${subject}`, ...more], {
    cwd: folder,
    stdio: "pipe",
  });
}

beforeAll(async () => {
  const signed = ["-CA", "ca.crt", "-CAkey", "ca.key"];
  certify("ca", "authority", "-nodes");
  certify("other", "another authority", "-nodes");
  certify("server", "localhost", "-nodes", ...signed, "-addext", "subjectAltName=DNS:localhost");
  certify("client", "postgres", "-passout", "pass:open-sesame", ...signed);
  writeFileSync(
    file("hba.conf"),
    `hostssl only_tls all all scram-sha-256
hostnossl only_plain all all scram-sha-256
hostssl by_certificate all all cert
host postgres all all scram-sha-256
`,
  );
  chmodSync(folder, 0o755);
  if (process.getuid?.() === 0) {
    chownSync(file("server.key"), Number(execFileSync("id", ["-u", "postgres"])), 0);
  }
  const settings = {
    ssl: "on",
    ssl_cert_file: file("server.crt"),
    ssl_key_file: file("server.key"),
    ssl_ca_file: file("ca.crt"),
    hba_file: file("hba.conf"),
  };
  server = await startPostgres(Object.entries(settings).flatMap((pair) => ["-c", pair.join("=")]));
  await withSession(serverTarget(`${server.url}/postgres`, NO_ENV), {}, async (session) => {
    for (const name of ["only_tls", "only_plain", "by_certificate"]) {
      await session.query(`create database ${name}`);
    }
  });
});

afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

/** The certificate is for `localhost`, so 127.0.0.1 is the same server under a wrong name. */
const urlOf = (host: string, rest: string) =>
  `${server.url.replace("127.0.0.1", host)}/${rest.replaceAll("~", `${folder}/`)}`;

const CASES = [
  ["localhost", "postgres?sslmode=disable", "plain"],
  ["localhost", "postgres?sslmode=allow", "plain"],
  ["localhost", "postgres?sslmode=prefer", "encrypted"],
  ["localhost", "only_tls?sslmode=disable", "no pg_hba.conf entry"],
  ["localhost", "only_tls?sslmode=allow", "encrypted"],
  ["localhost", "only_plain?sslmode=prefer", "plain"],
  ["localhost", "only_plain?sslmode=require", "no pg_hba.conf entry"],
  ["127.0.0.1", "postgres?sslmode=require", "encrypted"],
  ["127.0.0.1", "postgres?sslmode=require&channel_binding=require", "encrypted"],
  ["127.0.0.1", "postgres?sslmode=require&sslrootcert=~other.crt", "is not trusted"],
  ["127.0.0.1", "postgres?sslmode=prefer&sslrootcert=~other.crt", "plain"],
  ["127.0.0.1", "postgres?sslmode=verify-ca", "Name its file with sslrootcert"],
  ["127.0.0.1", "postgres?sslmode=verify-ca&sslrootcert=~ca.crt", "encrypted"],
  ["127.0.0.1", "postgres?sslmode=verify-ca&sslrootcert=~other.crt", "is not trusted"],
  ["127.0.0.1", "postgres?sslmode=verify-full&sslrootcert=~ca.crt", "for another host"],
  ["localhost", "postgres?sslmode=verify-full&sslrootcert=~ca.crt", "encrypted"],
  ["localhost", "postgres?sslmode=verify-full&sslrootcert=~ca.crt&hostaddr=127.0.0.1", "encrypted"],
  ["localhost", "postgres?sslmode=require&ssl_min_protocol_version=TLSv1.3", "encrypted"],
  ["localhost", "only_plain?requiressl=1", "no pg_hba.conf entry"],
  ["localhost", "postgres?sslmode=verify-full", "is not trusted"],
  ["localhost", "by_certificate?sslmode=require", "requires a valid client certificate"],
  [
    "localhost",
    "by_certificate?sslcert=~client.crt&sslkey=~client.key&sslpassword=open-sesame",
    "encrypted",
  ],
  [
    "localhost",
    "by_certificate?sslmode=require&sslcert=~client.crt&sslkey=~client.key&sslpassword=no",
    "sslpassword",
  ],
] as const;

const HOW =
  "select case when ssl then 'encrypted' else 'plain' end as how from pg_stat_ssl where pid = pg_backend_pid()";

function byPsql(url: string) {
  const env = { PATH: process.env.PATH, ...NO_ENV };
  try {
    return execFileSync("psql", ["-XAtwc", HOW, url], { env, stdio: "pipe" }).toString().trim();
  } catch {
    return "refused";
  }
}

test.each(CASES)("%s/%s gives %j, as with libpq", async (host, rest, expected) => {
  const url = urlOf(host, rest);
  const outcome = await sessionOn(url).then(
    async (session) => (await session.query(HOW))[0]!.how,
    (error) => error.message,
  );
  const connects = expected === "plain" || expected === "encrypted";
  expect(outcome).toEqual(connects ? expected : expect.stringContaining(expected));
  expect(byPsql(url)).toBe(connects ? expected : "refused");
});

test.each(["postgres", "direct"])(
  "migrating and cancelling work with sslnegotiation=%s",
  async (way) => {
    const url = urlOf(
      "localhost",
      `only_tls?sslmode=verify-full&sslrootcert=~ca.crt&sslnegotiation=${way}`,
    );
    const index = "-- NO TRANSACTION\ncreate table t (n int); create index concurrently on t (n)";
    const history = [sqlMigration(1, `${index}\n-- BACKWARD\ndrop table t`)];
    expect(await migrateAt(url, history)).toEqual(["+1"]);
    expect(await migrateAt(url, history, { number: 0 })).toEqual(["-1"]);

    const session = await sessionOn(url);
    const slow = session.withSignal(AbortSignal.timeout(200)).query("select pg_sleep(600)");
    expect(await failureOf(slow)).toBeInstanceOf(CancelledError);
    expect(await session.query("select 1 as alive")).toEqual([{ alive: 1 }]);
  },
);
