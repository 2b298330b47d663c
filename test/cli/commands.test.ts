import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { useCommandLine } from "../support/cli";
import { scratchDatabase } from "../support/postgres";

const scratchProject = useCommandLine();

const book = (fields = "") => `{:book [[:id :serial {:primary-key true}] ${fields}]}`;

async function withDatabase(files: Record<string, string> = { "models.edn": book() }) {
  const database = await scratchDatabase();
  return { ...scratchProject(files, { DATABASE_URL: database.url }), database };
}

test("the whole loop says what Automigrate says", async () => {
  const { must, run } = await withDatabase({});
  const name = "0001_auto_create_table_account";
  expect(must("init")).toContain("resources/db/models.edn");
  expect(run("init")).toMatchObject({ status: 1, stderr: expect.stringContaining("already") });
  expect(must("list")).toBe("Migrations not found.\n");
  expect(must("make")).toBe(
    `Created migration: resources/db/migrations/${name}.edn\nActions:\n  - create table account\n`,
  );
  expect(must("make")).toBe("There are no changes in models.\n");
  expect(must("list")).toBe(`Existing migrations:\n[ ] ${name}.edn\n`);
  expect(must("explain", "-n", "1")).toMatch(
    new RegExp(`^SQL for forward migration ${name}.edn:\n\nBEGIN;\nCREATE TABLE [^]*\nCOMMIT;\n$`),
  );
  expect(must("explain", "-n", "1", "-d", "backward", "-f", "human")).toContain(
    "  - drop table account\n",
  );
  expect(must("migrate")).toBe(`Applying ${name}...\n${name} successfully applied.\n`);
  expect(must("migrate")).toBe("Nothing to migrate.\n");
  expect(must("list")).toBe(`Existing migrations:\n[x] ${name}.edn\n`);
  expect(must("migrate", "-n", "0")).toBe(`Reverting ${name}...\n${name} successfully reverted.\n`);
});

test("bad input gets its place and no stack, and a wrong flag exits with 2", () => {
  const { run, list } = scratchProject({ "db/models.edn": book("\n [:title :txet]") });
  expect(run("make")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^db\/models.edn:2:10: .*Did you mean :text\?\n$/),
  });
  expect(list("db")).toEqual(["models.edn"]);
  expect(run("migrate", "-n", "1.5").status).toBe(2);
  expect(run("mkae")).toMatchObject({ status: 2, stderr: expect.stringContaining("make") });
  expect(run("list", "--ulr=postgres://a:secret@localhost/b").stderr).not.toContain("secret");
  expect(run("help")).toMatchObject({ status: 0, stdout: expect.stringContaining("explain") });
});

test("with no connection it says how to give one, and generates nothing", () => {
  const { run, list, data } = scratchProject({ "models.edn": book() });
  expect(run("make", "--migrate")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/DATABASE_URL[^]*--embedded/),
  });
  expect([list(), data.list()]).toEqual([["models.edn"], []]);
});

test("in a script, a likely rename is refused with the flags that answer it", () => {
  const { run, must, write, list } = scratchProject({
    "models.edn": book("[:a :text] [:n :date]"),
  });
  must("make");
  write("models.edn", book("[:b :text] [:m :date {:null false}]"));
  expect(run("make")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--rename book.a=b[^]*--rename book.n=m[^]*--no-rename/),
  });
  expect(must("make", "--dry-run")).toMatch(/^Would create [^]*DROP COLUMN a/);
  expect(list("migrations")).toHaveLength(1);
  const made = run("make", "--rename", "book.a=b", "--no-rename");
  expect(made.stdout).toMatch(/rename column[^]*Hazards:[^]*Loses data/);
  expect(made).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: book.m is required/),
  });
});

test("models and edits typed on one line are generated and applied", async () => {
  const { must, database } = await withDatabase({});
  must("model", "author", "--no-make");
  expect(must("model", "post", "author:references")).toContain("create table post");
  must("make", "-e", "add-column post title text", "-e", "add-index post title", "--migrate");
  expect(await database.rows("select author_id, title from post")).toEqual([]);
});

test("several connections are kept in step, and a protected one needs --yes", async () => {
  const [dev, prod] = [await scratchDatabase(), await scratchDatabase()];
  const { run, must } = scratchProject({
    "models.edn": book(),
    ".env": `DEV=${dev.url}\nPROD=${prod.url}`,
    "tablewright.edn":
      '{:connections {:dev {:url-env "DEV"} :prod {:url-env "PROD" :protected true}}}',
  });
  const refused = run("make", "--migrate", "-c", "dev", "-c", "prod");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/protected[^]*--yes/) });
  expect(refused.stdout + refused.stderr).not.toContain(dev.url);
  expect(await dev.rows("select from book")).toEqual([]);
  expect(must("migrate", "-c", "prod", "--dry-run")).toContain("CREATE TABLE");
  must("migrate", "-c", "dev", "-c", "prod", "--yes");
  expect(await prod.rows("select from book")).toEqual([]);
});

test("Automigrate's flags choose the files, the table and the database", async () => {
  const database = await scratchDatabase();
  const { must, list } = scratchProject({ "r/m.edn": book() }, { OWN_URL: database.url });
  const flags = ["--resources-dir", "r", "--models-file", "m.edn", "--migrations-dir", "steps"];
  flags.push("--migrations-table", "my-steps", "--jdbc-url-env-var", "OWN_URL");
  must("make", ...flags);
  must("make", "--type", "empty-sql", "--name", "add-rows", ...flags);
  must("migrate", ...flags);
  expect(list("r/steps")[1]).toBe("0002_add_rows.sql");
  expect(await database.rows("select count(*) from my_steps")).toEqual([["2"]]);
});

test("list, explain and check have JSON, also when they fail", async () => {
  const { run, must, write } = await withDatabase();
  const json = (...args: string[]) => JSON.parse(run(...args, "--json").stdout);
  expect(run("check").status).toBe(1);
  expect(json("check")).toMatchObject({ ok: false, changes: ["create table book"] });
  must("make", "--name", "a");
  expect(json("check")).toEqual({ ok: true, problems: [], changes: [] });
  expect(json("list").migrations).toEqual([
    {
      number: 1,
      name: "0001_a",
      file: "0001_a.edn",
      path: "migrations/0001_a.edn",
      kind: "generated",
      state: "pending",
      appliedAt: null,
    },
  ]);
  expect(json("explain", "-n", "1", "-d", "backward").statements).toMatchObject([
    {
      sql: "DROP TABLE book",
      inTransaction: true,
      hazards: expect.arrayContaining([expect.objectContaining({ kind: "loses-data" })]),
    },
  ]);
  write("migrations/0002_b.edn", "\n(");
  expect(json("list")).toMatchObject({
    ok: false,
    problems: [{ path: "migrations/0002_b.edn", line: 2 }],
  });
});

test("Ctrl+C cancels on the server, and leaves the migration unapplied", async () => {
  const { cli, env, folder, must, database } = await withDatabase({
    "migrations/0001_slow.sql": "-- FORWARD\ncreate table a ();\nselect pg_sleep(600);",
    "models.edn": "{}",
  });
  const sleeping = () =>
    database.rows("select from pg_stat_activity where wait_event = 'PgSleep' and datname = $1", [
      database.name,
    ]);
  const child = spawn(process.execPath, [cli, "migrate"], { cwd: folder, env, stdio: "ignore" });
  await expect.poll(sleeping, { timeout: 60_000 }).toHaveLength(1);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
  expect(await sleeping()).toEqual([]);
  expect(must("list")).toContain("[ ] 0001_slow.sql");
});

test("verify needs no server, and fails on a history that does not revert", () => {
  const { run, must, write } = scratchProject({ "models.edn": book() });
  expect(run("verify")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("no migration"),
  });
  must("make");
  write("migrations/0002_bad.sql", "-- FORWARD\nselect 1;\n-- BACKWARD\nselect nope;");
  expect(run("verify")).toMatchObject({ status: 1, stdout: expect.stringContaining("0002_bad") });
});
