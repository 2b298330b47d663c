import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { diagramOf, LAYOUT, MODELS } from "./support/diagram";
import { useEditor } from "./support/use-editor";

const START = `{:author
 {:comment "Case"
  :fields [[:id :serial {:primary-key true}]
           [:name :text {:null false :unique true :default "<script>&"}]]}
 :book
 [[:id :serial {:primary-key true}]
  [:author-id :integer {:foreign-key :author/id}]
  [:title :text]]
 :shelf [[:id :serial {:primary-key true}]]}
`;

const PLACES = `{
  "version": 1,
  "groups": {},
  "tables": {
    "author": { "x": 0, "y": 0 },
    "book": { "x": 500, "y": 0 },
    "shelf": { "x": 0, "y": 300 }
  },
  "types": {}
}
`;

const SETTINGS = ".vscode/settings.json";
const ID = ":id {:type :serial :primary-key true}";

const editor = useEditor({
  files: {
    [MODELS]: START,
    [LAYOUT]: PLACES,
    [SETTINGS]: "{}",
    "db/migrations/0001_first.edn": `({:action :create-table :model-name :author :fields {${ID} :name {:type :text}}})`,
    "db/migrations/0002_second.edn": `({:action :create-table :model-name :book
      :fields {${ID} :author-id {:type :integer :foreign-key :author/id} :pages {:type :integer}}})`,
  },
  viewport: { width: 2000, height: 900 },
});
const diagram = diagramOf(editor);
const { card, row, press, type, button, notice, place, expectText } = diagram;
const grip = (name: string) => card(name).locator(".kind");
const saved = () => JSON.parse(editor.read(LAYOUT));

let before = "";
beforeAll(() => diagram.open());
beforeEach(async () => {
  editor.write(LAYOUT, PLACES);
  before = await diagram.reset(START);
  await expect
    .poll(() => Promise.all(["author", "book", "shelf"].map(place)))
    .toEqual([
      { x: 0, y: 0 },
      { x: 500, y: 0 },
      { x: 0, y: 300 },
    ]);
  await diagram.fit();
});

describe("reading", () => {
  it("tells keys, types and defaults, and lights up the relations of a selected table", async () => {
    expect(await row("author", "name").getAttribute("aria-label")).toContain(
      "name, text, unique, required, default '<script>&'",
    );
    await grip("author").click();
    await editor.webview.locator(".edge.lit").waitFor({ state: "attached" });
    expect(await editor.webview.locator(".edge.lit").getAttribute("aria-label")).toBe(
      "book.author_id references author.id, many to one or none",
    );
    expect(await row("book", "author_id").getAttribute("class")).toContain("lit");
  });

  it("filters by focus and by level of detail, and leaves the layout alone", async () => {
    await grip("book").click();
    await press("f");
    await expect.poll(diagram.cards).toEqual(["author", "book"]);
    await diagram.dragBy(grip("author"), 0, 80);
    await button("Show all").click();
    await expect.poll(diagram.cards).toEqual(["author", "book", "shelf"]);
    await button("Level of detail").click();
    await diagram.menu("Keys only");
    await expect
      .poll(() => card("book").locator(".name").allTextContents())
      .toEqual(["id", "author_id"]);
    await press("3");
    await expect.poll(() => editor.webview.locator("[data-row]").count()).toBe(0);
    expect(await place("author")).toEqual({ x: 0, y: 0 });
    expect(editor.read(LAYOUT)).toBe(PLACES);
  });

  it("paints what no migration holds yet, with signs and words", async () => {
    expect(await row("book", "title").locator(".sign").textContent()).toBe("+");
    expect(await row("book", "pages").getAttribute("aria-label")).toContain("removed");
    expect(await row("author", "name").getAttribute("aria-label")).toContain("was optional");
    expect(await card("shelf").locator(".ribbon").textContent()).toBe("+ added");
  });

  it("shows the schema as of a migration, read-only, with what that changed", async () => {
    await button("History").click();
    await editor.webview.getByRole("slider").press("ArrowLeft");
    await expect.poll(diagram.cards).toEqual(["author", "book"]);
    expect(await card("book").locator(".ribbon").textContent()).toBe("+ added");
    expect(await editor.webview.getByLabel("Changes").textContent()).toBe("create table book");
    await grip("author").click();
    await press("Delete", "c");
    await button("Earlier").click();
    await expect.poll(diagram.cards).toEqual(["author"]);
    await button("Close history").click();
    await expect.poll(diagram.cards).toEqual(["author", "book", "shelf"]);
    expect(await editor.text(MODELS)).toBe(before);
  });

  it("clicks through to the text, whose cursor selects its table", async () => {
    await row("book", "title").click({ modifiers: ["Alt"] });
    await editor.page.locator(".statusbar-item", { hasText: "Ln 8, Col 10" }).waitFor();
    await press("ArrowDown");
    await editor.webview.locator('[data-card="shelf"].selected').waitFor();
  });

  it("previews the SQL from the toolbar", async () => {
    await button("Preview").click();
    await editor.page.locator(".view-line", { hasText: /CREATE\sTABLE\sshelf/ }).waitFor();
    await editor.closeAll();
    await diagram.open();
  });
});

describe("the layout", () => {
  it("saves several tables that are dragged together, and has them there after reopening", async () => {
    await grip("author").click();
    await grip("shelf").click({ modifiers: ["Shift"] });
    await diagram.dragBy(grip("shelf"), 0, 120);
    await expect.poll(() => saved().tables.author.y).toBeGreaterThan(50);
    const { author, shelf, book } = saved().tables;
    expect([shelf.y - author.y, book]).toEqual([300, { x: 500, y: 0 }]);
    await editor.closeAll();
    await diagram.open();
    expect(await place("shelf")).toEqual(shelf);
  });

  it("offers to move tables apart that overlap when it opens", async () => {
    await editor.closeAll();
    editor.write(LAYOUT, PLACES.replace('"y": 300', '"y": 60'));
    await diagram.open();
    expect(await place("shelf")).toEqual({ x: 0, y: 60 });
    await button("Move apart").click();
    await expect.poll(() => saved().tables.shelf.y).toBeGreaterThan(110);
  });

  it("saves a named, coloured group, which moves as one", async () => {
    await grip("author").click();
    await grip("book").click({ modifiers: ["Shift"] });
    await press("g");
    await type("Group name", "Writing\n");
    const title = editor.webview.locator(".frame-title", { hasText: "Writing" });
    await title.click({ button: "right" });
    await diagram.menu("Purple");
    await expect.poll(() => saved().groups).toEqual({ Writing: { color: "purple" } });
    await diagram.dragBy(title, 0, -50);
    await expect.poll(() => saved().tables.book.y).toBeLessThan(0);
    expect(saved().tables.author).toEqual({ x: 0, y: saved().tables.book.y, group: "Writing" });
  });

  it("arranges automatically, and undoes that without touching the text", async () => {
    await button("Arrange automatically").click();
    await expect.poll(() => editor.read(LAYOUT)).not.toBe(PLACES);
    await press("Control+z");
    await expect.poll(() => editor.read(LAYOUT)).toBe(PLACES);
    expect(await editor.text(MODELS)).toBe(before);
  });

  it.each(["SVG", "PNG"])("exports %s", async (format) => {
    const name = `models.${format.toLowerCase()}`;
    await button("More").click();
    await diagram.menu(`Export as ${format}`);
    await expect
      .poll(() => editor.quickInput.locator(".quick-input-box input").inputValue())
      .toContain(name);
    await editor.quickInput.getByRole("button", { name: "OK" }).click();
    await editor.notification(`Exported db/${name}`).waitFor();
    const content = readFileSync(join(editor.folder, "db", name), "latin1");
    expect(content).toMatch(format === "SVG" ? /^<svg[^]*author_id/ : /^.PNG/);
    expect(content).not.toContain("<script");
  });
});

describe("bad states", () => {
  it("keeps the last good diagram while the text is broken, and pauses editing", async () => {
    const broken = before.replace("[:title :text]]", '[:title "text]]');
    await editor.setText(MODELS, broken);
    await notice("Editing is paused").waitFor();
    expect(await diagram.cards()).toEqual(["author", "book", "shelf"]);
    await row("author", "name").click();
    await press("Delete");
    expect(await button("Add table").isDisabled()).toBe(true);
    expect(await editor.text(MODELS)).toBe(broken);
  });

  it("puts an error on its row", async () => {
    await editor.setText(MODELS, before.replace("[:title :text]", "[:title :txet]"));
    await card("book")
      .getByLabel(/^title.*error: .*txet/)
      .waitFor();
  });

  it("reports a conflicted layout file, and does not overwrite it", async () => {
    const conflicted = `<<<<<<< HEAD\n${PLACES}=======\n>>>>>>> theirs\n`;
    editor.write(LAYOUT, conflicted);
    await notice("merge conflict").waitFor();
    await diagram.dragBy(grip("shelf"), 60, 0);
    await row("book", "title").click();
    await press("Delete");
    await expectText().not.toContain(":title");
    expect(editor.read(LAYOUT)).toBe(conflicted);
    editor.write(LAYOUT, PLACES);
    await notice("merge conflict").waitFor({ state: "hidden" });
  });

  it("changes nothing in a read-only document", async () => {
    editor.write(SETTINGS, '{ "files.readonlyInclude": { "**/models.edn": true } }');
    await notice("read-only").waitFor();
    await row("book", "title").click();
    await press("Delete");
    await diagram.dragBy(grip("shelf"), 60, 0);
    editor.write(SETTINGS, "{}");
    await notice("read-only").waitFor({ state: "hidden" });
    expect([await editor.text(MODELS), editor.read(LAYOUT)]).toEqual([before, PLACES]);
  });

  it("generates from the toolbar, after which nothing is painted", async () => {
    await editor.setText(
      MODELS,
      before
        .replace("[:title :text]", "[:title :text] [:pages :integer]")
        .replace(":null false", ""),
    );
    await expect
      .poll(() => row("book", "pages").getAttribute("aria-label"))
      .not.toContain("removed");
    await button("Generate").click();
    await expect.poll(() => editor.list("db/migrations").length).toBe(3);
    await editor.closeAll();
    await diagram.open();
    expect(await editor.webview.locator(".ribbon, .sign").count()).toBe(0);
  });

  it("shows how to begin in an empty file", async () => {
    await editor.setText(MODELS, "");
    await button("Add a table").click();
    await type("Table name", "first\n");
    await expectText().toMatch(/^\{:first\s/);
  });
});
