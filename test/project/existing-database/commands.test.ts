import { expect, test } from "vitest";
import { databaseWith, factsOf, sampleSql } from "../../database/introspection/support";
import { useCommandLine } from "../../support/cli";
import { scratchDatabase } from "../../support/postgres";

const scratchProject = useCommandLine(["dbml"]);
const MODELS = "resources/db/models.edn";

test("an existing database gets models and a history, and stays as it is", async () => {
  const database = await databaseWith(sampleSql("beyond-the-models"));
  const facts = await factsOf(database.url);
  const { must, run, list, read } = scratchProject({}, { DATABASE_URL: database.url });
  const output = must("import");
  expect(output).toContain("Imported 2 tables, 1 view and 2 functions.");
  expect(output).toContain("  - aggregate join_all(text)\n      and so view all_names\n");
  expect(list("resources/db/migrations")).toHaveLength(1);
  expect(run("drift")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("migrate --fake"),
  });
  must("migrate", "--fake");
  expect(must("drift")).toContain("No drift");
  expect(await factsOf(database.url)).toEqual(facts);

  const models = read(MODELS);
  await database.client.query("alter table purchase add note text");
  expect(run("import")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("never overwrites"),
  });
  expect(read(MODELS)).toBe(models);
  const json = run("drift", "--json");
  expect([json.status, JSON.parse(json.stdout).differences]).toEqual([
    1,
    [
      {
        change: "extra",
        kind: "field",
        model: "purchase",
        name: "note",
        message: "column purchase.note is extra",
      },
    ],
  ]);
  expect(run("drift", "--sql").stdout).toContain("ALTER TABLE purchase DROP COLUMN note;");
  must("drift", "--adopt");
  expect(read(MODELS)).toContain("[:note :text]");
});

test("an empty database gives no files", async () => {
  const { run, list } = scratchProject({}, { DATABASE_URL: (await scratchDatabase()).url });
  expect(run("import")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("has nothing to import"),
  });
  expect(list()).toEqual([]);
});

test("in a script, push and reset lose data only with --yes, and never on a protected connection", async () => {
  const database = await databaseWith(
    "create table t (a integer, b integer); insert into t values (1, 2)",
  );
  const { run, must, write } = scratchProject(
    { [MODELS]: "{:t [[:a :integer]]}" },
    { DATABASE_URL: database.url },
  );
  for (const command of ["push", "reset"]) {
    expect(run(command)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("DROP"),
      stderr: expect.stringContaining("--yes"),
    });
  }
  write("tablewright.edn", '{:connections {:prod {:url-env "DATABASE_URL" :protected true}}}');
  for (const command of ["push", "reset"]) {
    expect(run(command, "--yes")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("protected"),
    });
  }
  expect(await database.rows("table t")).toEqual([[1, 2]]);

  write("tablewright.edn", "{}");
  must("push", "--yes");
  expect(await database.rows("table t")).toEqual([[1]]);
  must("reset", "--yes");
  expect(await database.rows("table t")).toEqual([]);
});

test("a DBML file gives models with its keys, relations and notes", () => {
  const { run, read } = scratchProject({
    "shop.dbml": `
      Enum state { draft\n"on sale" }
      Table users { id int [pk, increment]\nemail string [unique, not null, note: "Who's it?"]\njoined datetime [default: \`now()\`] }
      Table shop.Products [note: 'For sale'] {
        id bigint [pk]
        price "decimal(8,2)" [default: 1.5, check: \`price > 0\`]
        state state [default: 'draft']
        owner int [ref: > users.id]
        shape "geometry(Point)"
        label varchar(20) [ref: > tags.name]
        indexes { (owner, price) [unique, name: 'once'] }
      }
      Table tags { id serial [pk]\nname varchar(20) }
      Ref: users.id <> tags.id`,
  });
  const { status, stderr } = run("import", "--from", "shop.dbml");
  expect(stderr).toMatch(/shop.dbml:7:7: warning: PostgreSQL has no type geometry\(Point\)/);
  expect(stderr).toMatch(
    /shop.dbml:13:\d+: warning: This was left out: there is no unique constraint/,
  );
  expect(status).toBe(0);
  const models = read(MODELS).replace(/\s+/g, " ");
  for (const part of [
    `[:email :text {:null false :unique true :comment "Who's it?"}]`,
    "[:joined :timestamp {:default [:now]}]",
    "[:price [:numeric 8 2] {:default 1.5 :check [:> :price 0]}]",
    "[:owner :integer {:foreign-key :users/id}]",
    '[:shape [:raw "geometry(Point)"]]',
    "[:tags-id :integer {:primary-key true :foreign-key :tags/id}]",
  ]) {
    expect(models).toContain(part);
  }
});

test("a file that cannot be read gets its place and cause, and nothing is written", () => {
  const files = {
    "a.sql": "\\restrict x\n\ncreate table é (id int,);",
    "b.dbml": "Table a {\n  id int [pk\n}",
    "c.dump": "PGDMP\x01\x0e",
  };
  const { run, list } = scratchProject(files);
  expect(run("import", "--from", "a.sql").stderr).toContain(
    'a.sql:3:24: syntax error at or near ")"',
  );
  expect(run("import", "--from", "b.dbml").stderr).toMatch(/^b.dbml:3:1: /);
  expect(run("import", "--from", "c.dump").stderr).toContain("pg_restore");
  expect(run("import", "--from", "d.sql").stderr).toContain("d.sql");
  expect(list()).toEqual(Object.keys(files));
});
