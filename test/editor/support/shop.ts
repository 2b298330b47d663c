// A small project with a history and a database, for the tests of the migration commands.
import { join } from "node:path";
import { expect } from "vitest";
import type { Workbench } from "../../../scripts/vscode/workbench.mjs";
import { resolveConnection } from "../../../src/project/connections/connection";
import { projectAt } from "../../../src/project/locate-project";
import { makeMigration } from "../../../src/project/make/make";
import { migrateDatabase } from "../../../src/project/migrate/migrate";
import { scratchDatabase, type ScratchDatabase } from "../../support/postgres";

export const MODELS = "db/models.edn";

/** Models with these fields at line 3 and column 3. */
export const personWith = (fields: string) =>
  `{:person\n [[:id :serial {:primary-key true}]\n  ${fields}]}\n`;

export async function addMigration(editor: Workbench, name: string, models: string, root = "") {
  editor.write(join(root, MODELS), models);
  await makeMigration(projectAt(join(editor.folder, root)).project, { name });
}

export async function migrateOutside(editor: Workbench, { url }: ScratchDatabase) {
  const { project } = projectAt(editor.folder);
  await migrateDatabase(project, resolveConnection(project, { kind: "url", url }), {
    questioner: { confirm: async () => true },
  });
}

/** A new workspace whose `.env` names a database with three people, of whom two have no email. */
export async function peopleProject(editor: Workbench) {
  const database = await scratchDatabase();
  editor.useNewFolder();
  editor.write(".env", `DATABASE_URL=${database.url}\n`);
  await addMigration(editor, "people", personWith("[:name :text] [:email :text]"));
  await migrateOutside(editor, database);
  await database.rows(
    "insert into person (name, email) values ('a', 'a@example.com'), ('b', null), ('c', null)",
  );
  return database;
}

export const statusBar = (editor: Workbench, hasText: string | RegExp) =>
  editor.page.locator('.statusbar-item[id="tablewright.tablewright.database"]', { hasText });

/** Opens the workspace, and waits until the extension has found its project. */
export async function loadProject(editor: Workbench) {
  await editor.load();
  await statusBar(editor, /\w/).waitFor();
}

/** Retypes the fields of `personWith`, without saving. */
export async function typeFields(editor: Workbench, fields: string) {
  await editor.command("View: Focus First Editor Group");
  await editor.open(MODELS);
  await editor.goTo(3, 3);
  await editor.page.keyboard.press("Shift+End");
  await editor.paste(`${fields}]}`);
  await expect.poll(() => editor.visibleText("models.edn")).toContain(`${fields}]}`);
}

/** The preview on screen as one line, since its comments are wrapped. */
export async function previewText(editor: Workbench) {
  const text = await editor.visibleText("tablewright-preview");
  return text.replace(/\n(-- +)?/g, " ");
}

export async function appliedIn(database: ScratchDatabase) {
  const [[table]] = await database.rows("select to_regclass('automigrate_migrations')");
  if (table === null) return [];
  return (await database.rows("select name from automigrate_migrations order by name")).flat();
}

export async function columnsOf(database: ScratchDatabase, table: string) {
  const sql = "select column_name from information_schema.columns where table_name = $1 order by 1";
  return (await database.rows(sql, [table])).flat();
}
