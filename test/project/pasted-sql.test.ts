import { expect, test } from "vitest";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { statementsOf } from "../../src/plan/stage";
import { useCommandLine } from "../support/cli";

const scratchProject = useCommandLine(["dbml"]);

const CONFLICT = "<<<<<<< HEAD\nselect 1\n=======\nselect 2\n>>>>>>> other";

test.each([
  ["a.sql", "create table t (\n\u00a0\u00a0id integer)", ":2:1: Replace this no-break space"],
  ["a.sql", "create table “t” (id integer)", ":1:14: Replace the curly quotes"],
  [
    "a.sql",
    `create function f() returns int as $$\n${CONFLICT}\n$$`,
    ":2:1: This is a merge conflict",
  ],
  [
    "a.dbml",
    "// it’s ours\nTable t {\n id int [note: ‘a b’]\n}",
    ":3:16: Replace the curly quotes",
  ],
  ["a.dbml", `Table t {\n${CONFLICT}\n}`, ":2:1: This is a merge conflict"],
])("importing %s with %j names the cause and the place", (name, text, message) => {
  const { status, stderr } = scratchProject({ [name]: text }).run("import", "--from", name);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringContaining(name + message),
  });
});

test("a dump with CRLF gives models without a CR", { timeout: 300_000 }, () => {
  const dump = "create table t ();\r\ncomment on table t is 'one\r\ntwo';\r\n";
  const project = scratchProject({ "a.sql": dump });
  project.must("import", "--from", "a.sql");
  expect(project.read("resources/db/models.edn")).toContain('"one\ntwo"');
});

test("a migration may have curly quotes and no-break spaces only as text", async () => {
  const problemsIn = async (sql: string) => (await readSqlMigration(sql)).problems;
  expect(await problemsIn("-- it’s\nselect '“a\u00a0b”' as \"l’a\"")).toEqual([]);
  expect(await problemsIn("create table t (\u00a0id integer)")).toMatchObject([{ start: 16 }]);
});

test("a migration cannot make PostgreSQL misread the text that follows", async () => {
  const { forward } = await readSqlMigration(
    "set client_encoding = 'LATIN1'; set names 'SJIS'; select 'é'",
  );
  expect(statementsOf(forward).map(({ sql }) => sql)).toEqual(["select 'é'"]);
});

test("SQL that is nested without end is refused, and the next is read", async () => {
  const { problems } = await readSqlMigration(`select 1${"+1".repeat(200_000)}`);
  expect(problems).toMatchObject([{ message: expect.stringContaining("nested too deeply") }]);
  expect((await readSqlMigration("select 1")).problems).toEqual([]);
});
