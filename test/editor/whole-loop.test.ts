// One story, from an empty folder to a migrated database: each test goes on from the last.
import { afterEach, expect, test } from "vitest";
import { scratchDatabase } from "../support/postgres";
import { appliedIn, columnsOf, previewText, statusBar } from "./support/shop";
import { useEditor } from "./support/use-editor";

const MODELS = "resources/db/models.edn";
const editor = useEditor({});
const card = (name: string) => editor.webview.locator(`[data-card="${name}"]`);
const migrations = () => editor.list("resources/db/migrations");
const shown = () => editor.visibleText("models.edn");
const preview = () => previewText(editor);

let theme: "dark" | "light" = "dark";

// SCREENSHOTS=1 keeps a picture of each step in both themes, to look at.
afterEach(async ({ task }) => {
  if (!process.env.SCREENSHOTS) return;
  const shoot = () => editor.screenshot(`loop ${theme} ${task.name.slice(0, 30)}`);
  await shoot();
  theme = theme === "dark" ? "light" : "dark";
  await editor.setTheme(theme);
  await shoot();
});

async function complete(typed: string, choice: string) {
  await editor.page.keyboard.type(typed);
  await editor.page
    .locator(".suggest-widget .monaco-list-row.focused", { hasText: choice })
    .waitFor();
  await editor.page.keyboard.press("Tab");
}

test("New Models File starts a project on the embedded database", async () => {
  await editor.command("Tablewright: New Models File");
  await statusBar(editor, "Embedded database").waitFor();
  await expect.poll(shown).toContain(":account");
  expect(editor.read(MODELS)).toContain(":account");
});

test("mistakes are underlined while typing, and types, options and targets complete", async () => {
  const { keyboard } = editor.page;
  await editor.clearNotifications();
  await editor.open(MODELS);
  await keyboard.press("ControlOrMeta+A");
  await editor.paste(`{:author
 [[:id :serial {:primary-key true}]]
 :book
 [[:id :serial {:primary-key true}]
  [:title :txet]
  ]}`);
  await editor.page.locator(".squiggly-error").first().waitFor();

  await editor.goTo(5, 11);
  await keyboard.press("Shift+End");
  await complete(":tex", ":text");
  await keyboard.type("]");
  await editor.goTo(6, 3);
  await keyboard.type("[:author-id ");
  await complete(":inte", ":integer");
  await complete(" {:fore", ":foreign-key");
  await complete("", ":author/id");
  await keyboard.type("}]");
  await editor.page.locator(".squiggly-error").first().waitFor({ state: "hidden" });
  await editor.save();
  expect(editor.read(MODELS)).toMatch(
    /\[:title :text\]\s+\[:author-id :integer \{:foreign-key :author\/id\}\]/,
  );
});

test("the diagram follows the text, and the text follows the diagram", async () => {
  const { keyboard } = editor.page;
  await editor.command("Tablewright: Open Diagram");
  await card("book").getByText("title").waitFor();

  await editor.command("View: Focus First Editor Group");
  await editor.goTo(1, 2);
  await editor.paste(":tag [[:id :serial {:primary-key true}]]\n ");
  await card("tag").waitFor();

  await card("author").locator(".header").hover();
  await card("author").getByRole("button", { name: "Add column" }).click();
  await editor.webview.getByLabel("Column name").fill("name");
  await keyboard.press("Tab");
  await keyboard.type("text");
  await keyboard.press("Enter");
  await expect.poll(shown).toContain("[:name :text]");
  await keyboard.press("Escape");

  await editor.webview.getByRole("button", { name: "Add table" }).click();
  await editor.webview.getByLabel("Table name").fill("shelf");
  await keyboard.press("Enter");
  await expect.poll(shown).toContain(":shelf");
  await keyboard.press("Escape");
  await editor.save();
});

test("a dragged table is in its place after reopening", async () => {
  const place = async (name: string) =>
    (await card(name).locator("..").getAttribute("style"))!.match(/translate\(.*?\)/)![0];
  const before = await place("book");
  await card("book").locator(".title").hover();
  const { x, y } = (await card("book").locator(".title").boundingBox())!;
  await editor.page.mouse.down();
  await editor.page.mouse.move(x + 20, y - 90, { steps: 8 });
  await editor.page.mouse.up();
  await expect.poll(() => place("book")).not.toBe(before);
  const after = await place("book");
  const [left, top] = after.match(/-?[\d.]+/g)!;
  const layout = () => editor.read("resources/db/models.layout.json");
  await expect.poll(layout).toMatch(new RegExp(`"book".*${left}\\D+${top}`));

  await editor.closeAll();
  await editor.open(MODELS);
  await editor.command("Tablewright: Open Diagram");
  await expect.poll(() => place("book")).toBe(after);
});

test("Generate Migration writes the next file", async () => {
  await editor.command("Tablewright: Generate Migration");
  await editor.notification("Created 0001_auto_create_table").waitFor();
  expect(migrations()).toHaveLength(1);
  expect(editor.read(`resources/db/migrations/${migrations()[0]}`)).toContain(":create-table");
});

test("Preview SQL shows highlighted SQL, backward and pending, before anything is applied", async () => {
  await editor.clearNotifications();
  await editor.command("Tablewright: Preview SQL");
  await editor.pick(/^0001_/);
  await editor.pick("Backward");
  await expect.poll(preview).toMatch(/DROP TABLE [^;]*book/);

  await editor.command("Tablewright: Preview SQL");
  await editor.pick("Pending migrations");
  await expect.poll(preview).toMatch(/1 migration pending.*CREATE TABLE author/);
  const line = editor.page.locator(".view-line", { hasText: /CREATE\sTABLE\sauthor/ });
  await expect.poll(() => line.locator("[class^=mtk]").count()).toBeGreaterThan(2);
  expect(editor.list("../data/tablewright/databases")).toEqual([]);
});

test("Migrate uses the embedded database, whose data is outside the workspace", async () => {
  await editor.command("Tablewright: Migrate");
  await editor.notification(/Applied 0001_.* to the embedded database/).waitFor();
  await expect.poll(preview).toContain("No migration is pending");
  expect(editor.list(".")).toEqual(["resources"]);
  expect(editor.list("../data/tablewright/databases")).not.toEqual([]);
});

test("Migrate and Migrate To… work on the PostgreSQL that .env names", async () => {
  const database = await scratchDatabase();
  await editor.clearNotifications();
  editor.write(".env", `DATABASE_URL=${database.url}\n`);
  await statusBar(editor, database.name).waitFor();

  await editor.command("Tablewright: Migrate");
  await editor.notification(/Applied 0001_/).waitFor();
  expect(await columnsOf(database, "author")).toEqual(["id", "name"]);
  expect(await columnsOf(database, "book")).toEqual(["author_id", "id", "title"]);
  expect(await columnsOf(database, "shelf")).toContain("id");

  await editor.command("Tablewright: Migrate To…");
  await editor.row("Before the first migration").waitFor();
  await editor.screenshot("migrate to");
  await editor.pick("Before the first migration");
  await editor.dialog.getByRole("button", { name: "Continue and Lose Data" }).click();
  await editor.notification(/Reverted 0001_/).waitFor();
  expect(await appliedIn(database)).toEqual([]);
  expect(await columnsOf(database, "book")).toEqual([]);
});
