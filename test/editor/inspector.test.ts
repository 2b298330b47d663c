import { beforeAll, beforeEach, expect, it } from "vitest";
import { scratchDatabase } from "../support/postgres";
import { diagramOf, MODELS } from "./support/diagram";
import { appliedIn } from "./support/shop";
import { useEditor } from "./support/use-editor";

const START = `{:db/extensions [:postgres-fdw] ; for the archive
 :db/sequences [[:ticket {:start 100}]]
 :db/servers [[:far {:wrapper :postgres-fdw}]]
 :db/functions [[:shout {:returns :trigger :language :plpgsql :body "begin return new; end"}]]

 :book
 {:comment "Case"
  :fields [[:title :text]]
  :triggers [[:loud :before {:on [:insert] :execute :shout}]]}

 :remote {:fields [[:note :text]]}}
`;

const MIGRATION = `({:action :create-table :model-name :book :fields {:title {:type :text}}})`;

const editor = useEditor({
  files: { [MODELS]: START, "db/migrations/0001_books.edn": MIGRATION },
  viewport: { width: 2000, height: 900 },
});
const diagram = diagramOf(editor);
const { title, press, button, expectText } = diagram;

let before = "";
const expectEdit = (...pairs: [string, string][]) =>
  expectText().toBe(pairs.reduce((text, [from, to]) => text.replace(from, to), before));

const option = (name: string) => diagram.inspector.locator(`[data-option="${name}"]`);
const line = (hasText: string) => diagram.inspector.locator(".line-main", { hasText });
const focused = () => diagram.inspector.locator("input:focus");
const form = () => diagram.inspector.getByRole("group", { name: "New" });
async function choose(field: ReturnType<typeof option>, name: string) {
  await field.getByRole("combobox").click();
  await field.getByRole("option", { name, exact: true }).click();
}
async function enter(field: ReturnType<typeof option>, text: string) {
  await field.fill(text);
  await press("Tab");
}

beforeAll(() => diagram.open());
beforeEach(async () => {
  before = await diagram.reset(START);
});

it("adds an extension and a sequence, and deletes a sequence", async () => {
  await button("Functions, sequences and more").click();
  await button("Add extension").click();
  await choose(form(), "pg-trgm");
  await button("Add").click();
  await button("Add sequence").click();
  await enter(focused(), "receipt");
  await button("Add").click();
  await line("receipt").waitFor();
  await editor.screenshot("inspector database");
  await line("ticket").hover();
  await button("Delete ticket").click();
  await expectEdit(
    [
      "[:postgres-fdw] ; for the archive",
      "[:postgres-fdw ; for the archive\n                 :pg-trgm]",
    ],
    ["[[:ticket {:start 100}]]", "[:receipt]"],
  );
});

it("renames a function with its uses, and keeps the lines of its body", async () => {
  await press("o");
  await line("shout").click();
  const name = diagram.inspector.getByRole("textbox", { name: "Name", exact: true });
  await enter(name, "Say It");
  await expect.poll(() => name.inputValue()).toBe("say_it");
  await enter(option("body").getByRole("textbox"), "begin\n  return old;\nend");
  await choose(option("language"), "Other…");
  await enter(focused(), "plperl");
  await expectEdit(
    ["[:shout", "[:Say-It"],
    [":shout", ":Say-It"],
    ['"begin return new; end"', '"begin\n  return old;\nend"'],
    [":plpgsql", ":plperl"],
  );
  await option("language").locator(".selected-value", { hasText: "plperl" }).waitFor();
  await editor.screenshot("inspector function");
});

it("sets a naming rule", async () => {
  await press("o");
  await option("plural").getByRole("checkbox").click();
  await expectEdit(["{:db/extensions", "{:db/naming {:plural true}\n :db/extensions"]);
});

it("makes a table foreign, and then a child instead", async () => {
  await title("remote").click();
  await press("i");
  await diagram.inspector.getByText("More options").click();
  await choose(option("foreign server"), "far");
  await expectText().toContain(":foreign {:server :far}");
  await choose(option("foreign server"), "—");
  await expectEdit();
  await choose(option("inherits"), "book");
  await diagram.row("remote", "title").waitFor();
  await editor.screenshot("inspector table");
  await expectText().toContain(":inherits [:book]");
});

it("applies the pending migrations from the toolbar", async () => {
  const database = await scratchDatabase();
  editor.write(".env", `DATABASE_URL=${database.url}\n`);
  await button("Migrate").click();
  await editor.notification("Applied 0001_books").waitFor();
  expect(await appliedIn(database)).toEqual(["0001_books"]);
  await editor.clearNotifications();
});

it("takes back a gesture in a document that is read-only in the session", async () => {
  await editor.command("File: Set Active Editor Read-only in Session");
  await title("remote").click();
  await press("d");
  await diagram.notice("read-only").waitFor();
  await expect.poll(diagram.cards).toEqual(["book", "remote"]);
  await expectEdit();
  await editor.command("File: Reset Active Editor Read-only in Session");
  await title("remote").click();
  await press("d");
  await expectText().toContain(":remote-copy");
});
