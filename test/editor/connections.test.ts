import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchDatabase } from "../support/postgres";
import {
  addMigration,
  appliedIn,
  loadProject,
  MODELS,
  peopleProject,
  personWith,
  previewText,
  statusBar,
  typeFields,
} from "./support/shop";
import { useEditor } from "./support/use-editor";

function filesHolding(folder: string, text: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => readFileSync(path).includes(text));
}

describe("in a trusted workspace", () => {
  const editor = useEditor({ load: false });

  async function emptyProject() {
    editor.useNewFolder();
    await addMigration(editor, "people", personWith("[:name :text]"));
  }

  test("a connection is added from the status bar, and its password reaches no file", async () => {
    const database = await scratchDatabase();
    const { password } = new URL(database.url);
    await emptyProject();
    await loadProject(editor);

    await statusBar(editor, "Embedded database").click();
    await editor.pick("Add Connection…");
    await editor.answer("(1/3)", database.url);
    await editor.answer("(2/3)", "local");
    await editor.pick("Development");
    await editor.notification(/Connected to local .*PostgreSQL \d+/).waitFor();
    expect(editor.read("tablewright.edn")).toContain(database.name);

    await editor.command("Tablewright: Migrate");
    await editor.notification("Applied 0001_people to local").waitFor();
    expect(await appliedIn(database)).toEqual(["0001_people"]);
    expect(filesHolding(editor.folder, password)).toEqual([]);
    expect(filesHolding(join(editor.home, "user"), password)).toEqual([]);

    await statusBar(editor, "local").click();
    await editor.row("Embedded database").waitFor();
    await editor.screenshot("connections");
    await editor.pick("Embedded database");
    await statusBar(editor, "Embedded database").waitFor();
  });

  test("a missing password is asked for until it is right, and then remembered", async () => {
    const url = new URL((await scratchDatabase()).url);
    const { password } = url;
    url.password = "";
    await emptyProject();
    editor.write(
      "tablewright.edn",
      `{:default-connection :dev :connections {:dev {:url "${url}"}}}`,
    );
    await loadProject(editor);

    await editor.command("Tablewright: Test Connection");
    await editor.answer("Password for dev", "a wrong guess");
    await editor.answer("That password was not accepted", password);
    await editor.notification("Connected to dev").waitFor();

    await editor.command("Tablewright: Migrate");
    await editor.notification("Applied 0001_people to dev").waitFor();
  });

  test("each project of a workspace has its own database", async () => {
    const [shop, blog] = [await scratchDatabase(), await scratchDatabase()];
    editor.useNewFolder();
    for (const [name, { url }] of Object.entries({ shop, blog })) {
      editor.write(`${name}/.env`, `DATABASE_URL=${url}\n`);
      await addMigration(editor, name, personWith("[:name :text]"), name);
    }
    await loadProject(editor);

    await editor.command("Tablewright: Migrate");
    await editor.pick("shop");
    await editor.notification("Applied 0001_shop").waitFor();
    await statusBar(editor, new RegExp(`shop: .*${shop.name}`)).waitFor();
    expect(await appliedIn(blog)).toEqual([]);

    await editor.open(`blog/${MODELS}`);
    await statusBar(editor, new RegExp(`blog: .*${blog.name}`)).waitFor();
    await editor.command("Tablewright: Migrate");
    await editor.notification("Applied 0001_blog").waitFor();
    expect(await appliedIn(shop)).toEqual(["0001_shop"]);
    expect(await appliedIn(blog)).toEqual(["0001_blog"]);
  });

  test("two windows migrate one embedded database at once, and each migration runs once", async () => {
    await emptyProject();
    const row =
      "-- FORWARD\ninsert into person (id) values (1);\n-- BACKWARD\ndelete from person;\n";
    editor.write("db/migrations/0002_row.sql", row);
    await loadProject(editor);
    const other = await editor.newWindow();
    await statusBar(other, "Embedded database").waitFor();

    const outcomes = await Promise.all(
      [editor, other].map(async (window) => {
        await window.command("Tablewright: Migrate");
        return window.notification(/Applied|Nothing to migrate/).innerText();
      }),
    );
    await other.close();
    expect(outcomes.filter((text) => text.includes("Applied 2 migrations"))).toHaveLength(1);
    expect(editor.list(".")).toEqual(["db"]);

    const listed = execFileSync(
      process.execPath,
      [join(process.cwd(), "dist/cli.js"), "list", "--embedded"],
      {
        cwd: editor.folder,
        env: { TABLEWRIGHT_DATA_DIR: join(editor.home, "data/tablewright") },
        encoding: "utf8",
      },
    );
    expect(listed).toContain("[x] 0001_people.edn\n[x] 0002_row.sql");
  });
});

describe("in an untrusted workspace", () => {
  const editor = useEditor({ load: false, trusted: false });

  test("editing, the diagram and the preview work, and nothing connects", async () => {
    const database = await peopleProject(editor);
    const sessions = async () =>
      database.rows("select sessions from pg_stat_database where datname = $1", [database.name]);
    const others = () =>
      database.rows("select from pg_stat_activity where datname = $1 and pid <> pg_backend_pid()", [
        database.name,
      ]);
    await expect.poll(others).toEqual([]);
    await database.rows("select pg_stat_force_next_flush()");
    const before = await sessions();

    await loadProject(editor);
    await statusBar(editor, "No database").waitFor();
    await typeFields(editor, "[:name :txet]");
    await editor.page.locator(".squiggly-error").first().waitFor();
    await typeFields(editor, "[:name :text]");
    await editor.command("Tablewright: Preview Model Changes");
    await expect.poll(() => previewText(editor)).toMatch(/until you trust.*DROP COLUMN email/);
    await editor.command("Tablewright: Open Diagram");
    await editor.webview.getByText("person", { exact: true }).first().waitFor();
    await editor.page.locator(".activitybar").getByRole("tab", { name: "Tablewright" }).click();
    await editor.page.getByRole("treeitem", { name: "0001_people" }).waitFor();

    await editor.page.keyboard.press("F1");
    await editor.quickInput.locator("input[type=text]").fill(">Tablewright: Migra");
    await editor.row("Tablewright: Generate Migration").waitFor();
    expect(await editor.row("Tablewright: Migrate").count()).toBe(0);
    expect(await others()).toEqual([]);
    expect(await sessions()).toEqual(before);
  });
});
