import { expect, test } from "vitest";
import { checkProject } from "../../src/project/check";
import { explainMigration } from "../../src/project/explain";
import { canonicalText } from "../../src/project/history/canonical-text";
import { loadHistory } from "../../src/project/history/history";
import { previewSql } from "../../src/project/preview";
import { ID, testProject } from "./support";

const create = (table: string) =>
  `({:action :create-table :model-name :${table} :fields {:id {:type :integer}}})`;

test("stray files among the migrations are passed over", () => {
  const strays = [".DS_Store", ".gitkeep", "._0001_a.edn", "0001_a.edn~", "#0001_a.edn#"];
  strays.push("0001_a.edn.bak", "0001_a.edn.orig", ".0001_a.edn.swp", "README.md", "Thumbs.db");
  const { project } = testProject({
    "migrations/0001_a.edn": create("a"),
    ...Object.fromEntries(strays.map((name) => [`migrations/${name}`, "\0"])),
  });
  expect(loadHistory(project).migrations.map(({ name }) => name)).toEqual(["0001_a"]);
});

test.each([
  ["rows.sql", "", /rows.sql: This looks like a migration/],
  ["0002-b.edn", create("b"), /not named like one/],
  ["0002_b.sql.txt", "", /not named like one/],
  ["0000_b.edn", create("b"), /counting from 0001/],
  ["0001_b.edn", create("b"), /0001_a.edn has the number 1 too.*rebase/],
  ["0002_b.edn", "({:action\n :create-tabel})", /0002_b.edn:2:2: /],
  ["0002_b.edn", `\n${create("a")}`, /0002_b.edn:2:2: /],
  ["0002_b.edn/inner", "", /it is a folder/],
])("the migration %s, with %j, is an error", (name, text, message) => {
  const files = { "migrations/0001_a.edn": create("a"), [`migrations/${name}`]: text };
  expect(() => loadHistory(testProject(files).project).schemaAt()).toThrow(message);
});

test("migrations go by their numbers, and give the schema at each, in any order of asking", () => {
  const { project } = testProject({
    "migrations/9_a.edn": create("a"),
    "migrations/0010_b.SQL": "",
    "migrations/10000_c.edn": create("c"),
  });
  const history = loadHistory(project);
  const tablesAt = (number?: number) => [...history.schemaAt(number).tables.keys()].join();
  expect([undefined, 10, 0, 9].map(tablesAt)).toEqual(["a,c", "a", "", "a"]);
});

test("the text that checksums are made of ignores formatting, and never changes", () => {
  const expected = '[{:action :x :n 1.0 :text "a\\nb"}]';
  expect(canonicalText('({:text "a\nb" :n 1.0 :action :x})')).toBe(expected);
  expect(canonicalText(';; hi\r\n[{:action :x,\r\n\t:n 1.0 #_1 :text "a\r\nb"}]')).toBe(expected);
});

test("explained SQL runs as it stands, both ways, with its hazards as comments", async () => {
  const { project, make, newDatabase } = testProject();
  const models = (choices: string, more: string) =>
    `{:a {:fields [${ID} [:e [:enum :e]] ${more}] :types [[:e :enum {:choices [${choices}]}]]}}`;
  await make(models('"x" "two\\nlines"', "[:gone :text]"));
  await make(models('"x"', ""));
  const database = await newDatabase();
  const sql = previewSql(await explainMigration(project, 2));
  expect(sql).toMatch(/^BEGIN;\n[^]*^-- Loses data: [^]*\nCOMMIT;$/m);
  await database.client.query(previewSql(await explainMigration(project, 1)));
  await database.client.query(sql);
  expect(await database.columns("a")).toEqual(["e", "id"]);
  await database.client.query(previewSql(await explainMigration(project, 2, "backward")));
  expect(await database.columns("a")).toEqual(["e", "gone", "id"]);
});

test("check reports the models, the history and missing migrations", async () => {
  const { project, make, write } = testProject();
  const codes = async () => (await checkProject(project)).problems.map(({ code }) => code);
  await make(`{:a [${ID}]}`);
  expect(await codes()).toEqual([]);

  write("models.edn", `{:a [${ID} [:b :text]]}`);
  expect(await checkProject(project)).toMatchObject({
    problems: [{ code: "missing-migration" }],
    changes: ["add column b to a"],
  });

  write("models.edn", "{:a [[:id :nope]]}");
  write("migrations/0003_rows.sql", "-- FORWARD\nselect 1;\nselec 2;\n-- BACKWARD\n");
  expect((await checkProject(project)).problems).toMatchObject([
    { path: project.modelsFile, line: 1 },
    { code: "missing-number", severity: "warning" },
    { line: 3, severity: "error" },
  ]);
});
