// Runs the examples of the README and the manual. What a block's language promises:
// clojure is a whole models file, edn is settings, a migration or a fragment, and sh is commands,
// which test/system/docs-commands.test.ts runs.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProgram } from "../../src/cli/program";
import { readSqlMigration } from "../../src/database/sql/sql-migration";
import { isCollection, valueAt } from "../../src/edn/node";
import { parse } from "../../src/edn/parse";
import { readActions } from "../../src/migrations/read-actions";
import { readSettings } from "../../src/project/read-settings";
import { testProject } from "../project/support";
import { blocksOf, commandsIn, PAGES } from "./pages";

const blocks = PAGES.flatMap(blocksOf);
const written = (language: string) => blocks.filter((block) => block.language === language);

test.each(written("clojure"))("the models at $place migrate and revert", async ({ text }) => {
  const { make, newDatabase } = testProject();
  await make(text);
  const database = await newDatabase();
  expect(await database.migrate()).toHaveLength(1);
  expect(await database.migrate({ number: 0 })).toHaveLength(1);
});

test.each(written("edn"))("the EDN at $place is read without a problem", ({ text }) => {
  const { forms, problems } = parse(text);
  const [form] = forms;
  const settingsKeys = ["models", "migrations", "connections", "ignore", "advice"];
  if (settingsKeys.some((key) => valueAt(form, key))) {
    expect(readSettings(text).problems).toEqual([]);
  } else if (isCollection(form) && valueAt(form.items[0], "action")) {
    expect(readActions(text).problems).toEqual([]);
  } else expect(problems).toEqual([]);
});

test.each(written("sql"))("the SQL at $place is valid", async ({ text }) => {
  const migration = /^-- FORWARD/m.test(text) ? text : `-- FORWARD\n${text}`;
  const { problems } = await readSqlMigration(migration);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
});

test.each(written("json"))("the JSON at $place is valid", ({ text }) => {
  expect(JSON.parse(text)).toBeTypeOf("object");
});

test.each(PAGES)("every command and flag that %s names exists", (page) => {
  const inProse = [...readFileSync(page, "utf8").matchAll(/`(tablewright [^`\n]+)`/g)];
  const shell = blocksOf(page).filter(({ language }) => language === "sh");
  const lines = [...inProse.map((match) => match[1]!), ...shell.map(({ text }) => text)];
  for (const args of lines.flatMap(commandsIn).filter(([name]) => name !== "help")) {
    const program = createProgram();
    for (const command of program.commands) command.action(() => {});
    expect(() => program.parse(args, { from: "user" }), args.join(" ")).not.toThrow();
  }
});
