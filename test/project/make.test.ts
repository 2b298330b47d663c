import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { applyTextEdits } from "../../src/edn/edit";
import { statementsOf } from "../../src/plan/stage";
import { makeMigration } from "../../src/project/make/make";
import { makeSqlMigration } from "../../src/project/make/make-sql";
import type { ModelsSource } from "../../src/project/models-source";
import { Cancelled } from "../../src/project/project-error";
import { renameQuestion } from "../../src/project/questioner";
import { answering, ID, testProject } from "./support";

const person = (fields: string) => `{:person [${ID} ${fields}]}`;
const SWAPPED = person(
  "[:a :text {:migrate {:renamed-from :b}}] [:b :text {:migrate {:renamed-from :a}}]",
);

async function withRows(models: string, insert: string) {
  const files = testProject();
  await files.make(models);
  const database = await files.newDatabase();
  await database.migrate();
  await database.rows(insert);
  return { ...files, database };
}

test("a migration is numbered, named after its first action, and made only once", async () => {
  const { make, migrations } = testProject();
  const { migration } = await make(person(""));
  expect(migration).toMatchObject({ number: 1, actions: ["create table person"] });
  expect((await make(person(""))).migration).toBeUndefined();
  await make(person("[:a :text]"), { name: "My first-column" });
  expect(migrations()).toEqual(["0001_auto_create_table_person.edn", "0002_My_first_column.edn"]);
});

test.each(["../up", "a/b", "a.b", " ", "x".repeat(201)])("the name %j is refused", async (name) => {
  const { project, migrations } = testProject();
  await expect(makeSqlMigration(project, name)).rejects.toThrow("A migration's name");
  expect(migrations()).toEqual([]);
});

test("every mistake in the models is reported with its place, and nothing is written", async () => {
  const { make, list } = testProject();
  await expect(make("{:a [[:x :varchr]\n     [:y :text {:nul true}]]}")).rejects.toMatchObject({
    problems: [
      { line: 1, column: 10 },
      { line: 2, column: 17 },
    ],
  });
  expect(list()).toEqual(["models.edn"]);
});

test("a conversion that PostgreSQL lacks is reported on its field", async () => {
  const { make, migrations } = testProject();
  await make(person("[:a :date]"));
  await expect(make(person("\n[:a :uuid]"))).rejects.toThrow(/models.edn:2:2: .*:using/);
  expect(migrations()).toHaveLength(1);
});

test("a renamed table is asked about, then its column, and the rows stay", async () => {
  const fields = "[:a :integer] [:b :date] [:c :boolean]";
  const { make, database } = await withRows(
    person(`${fields} [:surname :text]`),
    "insert into person (surname) values ('Lovelace')",
  );
  const asked: string[] = [];
  await make(`{:member [${ID} ${fields} [:family-name :text]]}`, {
    questioner: answering({ isRename: async (rename) => asked.push(renameQuestion(rename)) > 0 }),
  });
  await database.migrate();
  expect(asked).toEqual([
    "Was the table person renamed to member?",
    "Was the column member.surname renamed to family_name?",
  ]);
  expect(await database.rows("select family_name from member")).toEqual([["Lovelace"]]);
});

test("what a trait derives follows a rename that was given as an answer", async () => {
  const page = (field: string) =>
    `{:page {:fields [${ID} [:${field} :text]] :traits [:versioned]}}`;
  const { make, database } = await withRows(page("title"), "insert into page values (1, 'old')");
  await database.rows("update page set title = 'new'");
  await make(page("heading"), { renames: ["page.title=heading"], questioner: answering() });
  await database.migrate();
  expect(await database.rows("select heading from page_version")).toEqual([["old"]]);
});

test("flags rename what no guess would, by either name of the model", async () => {
  const { make, database } = await withRows(
    person("[:a :integer] [:b :integer]"),
    "insert into person values (1, 2, 3)",
  );
  const models = `{:shop.user [${ID} [:x :bigint] [:y :integer]]}`;
  for (const wrong of ["person.c=x", "person=nobody", "person", "a=x"]) {
    await expect(make(models, { renames: [wrong] })).rejects.toThrow(`--rename ${wrong}`);
  }
  await make(models, { renames: ["person.a=x", "person=shop.user", "shop.user.b=y"] });
  await database.migrate();
  expect(await database.rows('select x, y from shop."user"')).toEqual([["2", 3]]);
});

test("backing out of a question changes nothing", async () => {
  const { make, migrations } = testProject();
  await make(person("[:a :text]"));
  const questioner = answering({ isRename: () => Promise.reject(new Cancelled()) });
  await expect(make(person("[:b :text]"), { questioner })).rejects.toThrow(Cancelled);
  expect(migrations()).toHaveLength(1);
});

test("a backfill is asked for until it is a value, and fills the rows", async () => {
  const { make, database } = await withRows(person(""), "insert into person values (1)");
  const answers = ["unknown", "nil", ":nope", '"unknown"'];
  const { warnings } = await make(person("[:name :text {:null false}]"), {
    questioner: answering({ backfill: async () => answers.shift() }),
  });
  await database.migrate();
  expect([answers, warnings]).toEqual([[], []]);
  expect(await database.rows("select name from person")).toEqual([["unknown"]]);
});

test("a dry run writes nothing, and warns of what nobody was asked", async () => {
  const { make, migrations, read } = testProject();
  await make(person("[:a :text] [:n :integer]"));
  const models = person(
    "[:b :text] [:m :integer {:migrate {:renamed-from :n}}] [:c :date {:null false}]",
  );
  const { migration, warnings } = await make(models, { dryRun: true });
  expect(warnings.map(({ code }) => code)).toEqual(["likely-rename", "needs-backfill"]);
  expect(statementsOf(migration!.script).length).toBeGreaterThan(0);
  expect([migrations().length, read("models.edn")]).toEqual([1, models]);
});

test("hints leave the models, which keep their encoding, line ends and comments", async () => {
  const saved = (field: string) =>
    Buffer.from(`\uFEFF;; é\r\n{:person [${ID}\r\n ${field}]} ; end`, "utf16le");
  const { project, write, bytes } = testProject({ "models.edn": saved("[:a :text]") });
  await makeMigration(project);
  write("models.edn", saved("[:b :text {:migrate {:renamed-from :a}}]"));
  await makeMigration(project);
  expect(bytes("models.edn")).toEqual(saved("[:b :text]"));
});

test("an open document is edited by its owner, not on disk", async () => {
  const { project, make, read } = testProject();
  await make(person("[:a :text] [:b :text]"));
  const onDisk = read("models.edn");
  let document = SWAPPED;
  const models: ModelsSource = {
    text: document,
    save: async (edits) => void (document = applyTextEdits(document, edits)),
  };
  await makeMigration(project, { models, edits: ["add-column person c text"] });
  expect(document).toMatch(/\[:a :text] \[:b :text]\s+\[:c :text]/);
  expect(read("models.edn")).toBe(onDisk);
});

test("if the hints cannot be removed, the migration does not stay", async () => {
  const { project, make, migrations } = testProject();
  await make(person("[:a :text] [:b :text]"));
  const models = { text: SWAPPED, save: () => Promise.reject(new Error("read-only")) };
  await expect(makeMigration(project, { models })).rejects.toThrow("read-only");
  expect(migrations()).toHaveLength(1);
});

test.each([
  ["a swap", SWAPPED],
  ["a conversion", person("[:a :text {:migrate {:using [:reverse :a]}}] [:b :text]")],
  ["a recreation", person("[:a :text {:migrate {:recreate true}}] [:b :text]")],
])("%s that comes back into the models is not applied twice unasked", async (_, hinted) => {
  const { make, migrations } = testProject();
  await make(person("[:a :text] [:b :text]"));
  await make(hinted);
  await expect(make(hinted)).rejects.toThrow(/models.edn:1:\d+: 0002_.* already holds this/);
  expect(migrations()).toHaveLength(2);
  await make(hinted, { repeatHints: true });
  expect(migrations()).toHaveLength(3);
});

test("a plain rename that comes back into the models is no change", async () => {
  const { make } = testProject();
  const hinted = person("[:b :text {:migrate {:renamed-from :a}}]");
  await make(person("[:a :text]"));
  await make(hinted);
  expect((await make(hinted)).migration).toBeUndefined();
});

test("one wrong edit among several changes nothing", async () => {
  const { make, migrations, read } = testProject();
  const edits = ["add-column person a text", "add-index person nope"];
  await expect(make(person(""), { edits })).rejects.toThrow("nope");
  expect([migrations(), read("models.edn")]).toEqual([[], person("")]);
});

test("an edit never takes a missing models file for an empty one beside migrations", async () => {
  const { project, make, remove } = testProject();
  await make(person(""));
  remove("models.edn");
  const newModel = { name: "post", columns: [] };
  await expect(makeMigration(project, { newModel })).rejects.toThrow("no models file");
});

test("a migration that arrives during a question stops the new one", async () => {
  const { make, write, migrations } = testProject();
  await make(person("[:a :text]"));
  const isRename = async () => (write("migrations/0002_theirs.sql", "-- FORWARD\n"), true);
  const making = make(person("[:b :text]"), { questioner: answering({ isRename }) });
  await expect(making).rejects.toThrow("changed in the meantime");
  expect(migrations()).toHaveLength(2);
});

test("columns that swap names but leave their types are converted in a named zone", async () => {
  const { make } = testProject();
  await make(person("[:a :timestamp] [:b :timestamptz]"));
  const { migration } = await make(
    person(
      "[:a :timestamp {:migrate {:renamed-from :b}}] [:b :timestamptz {:migrate {:renamed-from :a}}]",
    ),
  );
  expect(readFileSync(migration!.path, "utf8").match(/:time-zone "UTC"/g)).toHaveLength(2);
});
