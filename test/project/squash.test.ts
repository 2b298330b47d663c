import { expect, test } from "vitest";
import { checkProject } from "../../src/project/check";
import { loadHistory } from "../../src/project/history/history";
import { squashMigrations } from "../../src/project/squash/squash";
import { ID, testProject } from "./support";

const table = (name: string, fields: string, more = "") =>
  `{:${name} {:fields [${ID} ${fields}] ${more}}}`;
const from = (name: string) => `{:migrate {:renamed-from :${name}}}`;

async function historyOf(...versions: string[]) {
  const files = testProject();
  for (const models of versions) await files.make(models);
  return files;
}

const FOUR_STEPS = [
  table("a", "[:x :text]"),
  table("a", `[:y :text ${from("x")}] [:spare :date]`),
  table(
    "b",
    "[:y :text] [:n :integer {:null false :migrate {:backfill 7}}]",
    ":migrate {:renamed-from :a}",
  ),
  table("b", `[:z :text ${from("y")}] [:n :integer {:null false}]`),
];

test.each([1, 2])(
  "after a squash from %i, a database at any point reaches the end",
  async (start) => {
    const { project, newDatabase, migrations, list } = await historyOf(...FOUR_STEPS);
    const databases = [];
    for (const number of [1, 2, 3, 4]) {
      const database = await newDatabase();
      await database.migrate({ number: 1 });
      await database.rows("insert into a (x) values ('kept')");
      await database.migrate({ number });
      databases.push(database);
    }

    squashMigrations(project, { from: start });
    expect(migrations().slice(start - 1)).toEqual([`0004_squashed_from_000${start}.edn`]);
    expect(list("migrations-squashed")).toHaveLength(5 - start);
    expect(await checkProject(project)).toEqual({ problems: [], changes: [] });

    for (const database of databases) {
      await database.migrate();
      expect(await database.rows("select * from b")).toEqual([[1, "kept", 7]]);
      expect(await database.states()).toEqual(Array(start).fill("applied"));
      await database.migrate({ number: 0 });
      expect(await database.rows("select from automigrate_migrations")).toEqual([]);
    }
    expect(await (await newDatabase()).migrate()).toHaveLength(start);
  },
);

test("a squashed migration can be squashed again", async () => {
  const { project, newDatabase, migrations } = await historyOf(...FOUR_STEPS);
  const database = await newDatabase();
  await database.migrate({ number: 2 });
  squashMigrations(project, { from: 2, to: 3 });
  squashMigrations(project);
  expect(migrations()).toEqual(["0004_squashed_from_0001.edn"]);
  expect(await database.migrate()).toHaveLength(2);
  expect(await database.columns("b")).toEqual(["id", "n", "z"]);
});

test("only a database inside the run needs the originals", async () => {
  const { project, newDatabase, remove } = await historyOf(...FOUR_STEPS);
  const [inside, past] = [await newDatabase(), await newDatabase()];
  await inside.migrate({ number: 2 });
  await past.migrate();
  squashMigrations(project);
  remove("migrations-squashed");
  expect(await past.migrate()).toEqual([]);
  await expect(inside.migrate()).rejects.toThrow("Restore it from version control");
});

const withEnum = (choices: string, hint = "") =>
  table("a", "[:e [:enum :e]]", `:types [[:e :enum {:choices [${choices}] ${hint}}]]`);

test("a renamed enum value is carried into the squash", async () => {
  const { project, newDatabase } = await historyOf(
    withEnum('"old"'),
    withEnum('"new"', ':migrate {:choices {"old" "new"}}'),
    withEnum('"new"').replace("{:a", `{:b [${ID}] :a`),
  );
  const database = await newDatabase();
  await database.migrate({ number: 1 });
  await database.rows("insert into a (e) values ('old')");
  squashMigrations(project, { from: 2 });
  await database.migrate();
  expect(await database.rows("select e from a")).toEqual([["new"]]);
});

test.each([
  ["is dropped and created again", ["[:x :text]", "", "[:x :text]"].map((one) => table("a", one))],
  [
    "changes the column a.x a second time",
    ["", "[:x :integer {:default 1}]", "[:x :integer {:default 2}]"].map((one) => table("a", one)),
  ],
  [
    "computes the column a.y",
    ["[:x :text]", "[:x :text] [:y :text {:migrate {:backfill :x}}]", "[:y :text]"].map((one) =>
      table("a", one),
    ),
  ],
  [
    "renames values of e",
    [withEnum('"a"'), withEnum('"b"', ':migrate {:choices {"a" "b"}}'), withEnum('"b" "a"')],
  ],
])(
  "a run that %s is squashed only from the start, where there are no rows",
  async (cause, versions) => {
    const { project, migrations } = await historyOf(...versions);
    expect(() => squashMigrations(project, { from: 2 })).toThrow(cause);
    expect(migrations()).toHaveLength(3);
    squashMigrations(project);
    expect(migrations()).toHaveLength(1);
  },
);

test("a run never reaches across a migration written by hand", async () => {
  const { project, make, write, migrations } = await historyOf(table("a", ""));
  write("migrations/0002_rows.sql", "-- FORWARD\n-- BACKWARD\n");
  await make(table("a", "[:x :text]"));
  expect(() => squashMigrations(project)).toThrow("nothing to squash");
  await make(table("a", ""));
  expect(() => squashMigrations(project, { from: 1 })).toThrow("0002_rows.sql is written by hand");
  squashMigrations(project);
  expect(migrations().slice(1)).toEqual(["0002_rows.sql", "0004_squashed_from_0003.edn"]);
  expect(await checkProject(project)).toEqual({ problems: [], changes: [] });
});

test("an original or another branch's migration inside a squashed run is reported", async () => {
  const { project, write, read, remove, list } = await historyOf(...FOUR_STEPS);
  squashMigrations(project);
  const original = list("migrations-squashed")[1]!;
  write(`migrations/${original}`, read(`migrations-squashed/${original}`));
  expect(() => loadHistory(project)).toThrow("This was squashed into");
  remove(`migrations/${original}`);
  write("migrations/0002_late.sql", "-- FORWARD\n");
  expect(() => loadHistory(project)).toThrow("0002_late.sql has the number 2 too");
});
