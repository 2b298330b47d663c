import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { diagramOf, LAYOUT, MODELS } from "./support/diagram";
import { useEditor } from "./support/use-editor";

const START = `;; The library.
{:author
 {:comment "Case"
  :fields [[:id :serial {:primary-key true}]
           [:name :text]]}   ; odd   spacing

 :book
 {:fields [[:id :serial {:primary-key true}]
           [:author-id :integer {:foreign-key :author/id}]
           [:editor-id :integer]
           [:title :text]]}

 :tag [[:id :serial {:primary-key true}]]

 :db/types [[:mood :enum {:choices ["calm" "wild"]}]]}
`;

const MIGRATION = `({:action :create-table :model-name :author :fields {:id {:type :serial :primary-key true} :name {:type :text}}})`;

const editor = useEditor({
  files: {
    [MODELS]: START,
    "db/migrations/0001_auto_create_table_author.edn": MIGRATION,
    [LAYOUT]: JSON.stringify({
      tables: { author: { x: 0, y: 0 }, book: { x: 340, y: 0 }, tag: { x: 0, y: 260 } },
      types: { mood: { x: 340, y: 260 } },
    }),
  },
  viewport: { width: 2000, height: 900 },
});
const diagram = diagramOf(editor);
const { card, title, row, press, type, button, expectText } = diagram;

let before = "";
/** The text must be the one before the gesture, with only these replacements. */
const expectEdit = (...pairs: [string, string][]) =>
  expectText().toBe(pairs.reduce((text, [from, to]) => text.replace(from, to), before));

const option = (name: string) => diagram.inspector.locator(`[data-option="${name}"]`);
async function choose(field: ReturnType<typeof option>, name: string) {
  await field.getByRole("combobox").click();
  await field.getByRole("option", { name, exact: true }).click();
}
async function inspect(part: ReturnType<typeof option>) {
  await part.click();
  await press("i");
}

beforeAll(() => diagram.open());
beforeEach(async () => {
  before = await diagram.reset(START);
});

describe("tables", () => {
  it("adds one in a free place, without moving the others", async () => {
    await button("Add table").click();
    await type("Table name", "book_shelf\n");
    await expectText().toMatch(
      /:book-shelf\s+(\{:fields )?\[\[:id :serial \{:primary-key true\}\]\]/,
    );
    await expect.poll(() => editor.read(LAYOUT)).toContain('"book_shelf"');
    expect(await diagram.place("author")).toEqual({ x: 0, y: 0 });
    expect(await diagram.place("book")).toEqual({ x: 340, y: 0 });
  });

  it("renames one with its references, a hint and its place, in one undo step", async () => {
    await title("author").dblclick({ position: { x: 10, y: 10 } });
    await type("Name", "writer\n");
    await expectText().toContain(":foreign-key :writer/id");
    expect(await editor.text(MODELS)).toContain(":migrate {:renamed-from :author}");
    expect(await diagram.place("writer")).toEqual({ x: 0, y: 0 });
    await editor.webview.locator(".canvas:focus").waitFor();
    await press("Control+z");
    await expectEdit();
    expect(await diagram.place("author")).toEqual({ x: 0, y: 0 });
  });

  it("duplicates one from its menu", async () => {
    await title("tag").click({ button: "right", position: { x: 10, y: 10 } });
    await diagram.menu("Duplicate table");
    await expectText().toContain(":tag-copy [[:id :serial {:primary-key true}]]");
  });

  it("says what depends on one before deleting it, and may be told not to", async () => {
    await card("author").locator(".kind").click();
    await press("Delete");
    await editor.dialog.getByText("the foreign key of field book.author-id").waitFor();
    await editor.dialog.getByRole("button", { name: "Cancel" }).click();
    await card("author").locator(".kind").click();
    expect(await editor.text(MODELS)).toBe(before);
    await press("Delete");
    await editor.dialog.getByRole("button", { name: "Delete" }).click();
    await expectText().not.toContain(":author/id");
    expect(await editor.text(MODELS)).not.toContain("[:name :text]");
    expect(await editor.text(MODELS)).toContain("[:author-id :integer]");
  });

  it("refuses a name that is taken, and keeps what was typed", async () => {
    await button("Add table").click();
    await type("Table name", "book\n");
    await diagram.notice("exists already").waitFor();
    expect(await editor.webview.getByLabel("Table name").inputValue()).toBe("book");
    expect(await editor.text(MODELS)).toBe(before);
    await press("Escape");
  });
});

describe("columns", () => {
  it("adds several in a row, with completion of types", async () => {
    await card("book").hover();
    await card("book").getByRole("button", { name: "Add column" }).click();
    await type("Column name", "isbn\tvarc");
    await editor.webview.getByRole("option", { name: "varchar(255)" }).waitFor();
    await type("Type", "\nfeel\tmoo\nmarks\tnumeric(4, 1)[]\n");
    await expectEdit([
      "[:title :text]",
      `[:title :text]
           [:isbn [:varchar 255]]
           [:feel [:enum :mood]]
           [:marks [:numeric 4 1] {:array "[]"}]`,
    ]);
    await press("Escape");
  });

  it("renames one in place, with a hint so that its data survives", async () => {
    await row("author", "name").locator(".name").dblclick();
    await type("Column name", "full_name\n");
    await expectEdit(["[:name :text]", "[:full-name :text {:migrate {:renamed-from :name}}]"]);
  });

  it("changes a type in place", async () => {
    await row("book", "title").locator(".detail").dblclick();
    await type("Type", "varchar(80)\n");
    await expectEdit(["[:title :text]", "[:title [:varchar 80]]"]);
  });

  it("reorders by dragging, and by keyboard", async () => {
    await diagram.dragTo(row("book", "title"), row("book", "editor_id"));
    const gap = "\n           ";
    await expectEdit([
      `[:editor-id :integer]${gap}[:title :text]`,
      `[:title :text]${gap}[:editor-id :integer]`,
    ]);
    await row("book", "title").click();
    await press("Alt+ArrowDown");
    await expectEdit();
  });

  it("deletes one", async () => {
    await row("book", "editor_id").click();
    await press("Delete");
    await expectEdit(["[:editor-id :integer]\n           ", ""]);
  });
});

describe("relations", () => {
  it("makes a foreign key when a column is dragged to a key", async () => {
    await diagram.dragTo(row("book", "editor_id"), row("author", "id"));
    await expectEdit(["[:editor-id :integer]", "[:editor-id :integer {:foreign-key :author/id}]"]);
  });

  it("creates the column too when a key is dragged to a table", async () => {
    await diagram.dragTo(row("tag", "id"), title("book"));
    await expectText().toMatch(/\[:title :text\]\s+\[:tag-id :integer\s+\{:foreign-key :tag\/id/);
  });

  it("makes a self-reference from a column's handle", async () => {
    await row("book", "editor_id").hover();
    await diagram.dragTo(row("book", "editor_id").locator(".port"), row("book", "id"));
    await expectEdit(["[:editor-id :integer]", "[:editor-id :integer {:foreign-key :book/id}]"]);
  });

  it("makes a many-to-many relation from a table's handle, and shows its table as derived", async () => {
    await card("book").locator(".kind").hover();
    await diagram.dragTo(card("book").locator(".header .port"), title("tag"));
    await diagram.menu("Many to many");
    await expectText().toContain(":traits [[:many-to-many {:with :tag}]]");
    await editor.webview.getByLabel(/^table book_tag.*derived from many-to-many/).waitFor();
  });

  it("changes the actions of a selected edge, and deletes it", async () => {
    await diagram.clickEdge("book.author_id references author.id");
    await choose(option("on-delete"), "cascade");
    await expectEdit([":author/id}", ":author/id :on-delete :cascade}"]);
    await diagram.inspector.getByRole("button", { name: "Delete" }).click();
    await expectEdit([" {:foreign-key :author/id}", ""]);
  });

  it("is all done by keyboard too", async () => {
    await press("/");
    await type("Find a table or column", "book.editor\n");
    await editor.webview
      .locator(".announcer", { hasText: "editor_id, integer, optional" })
      .waitFor();
    await press("r");
    await type("Table or key to reference", "author\n");
    await expectEdit(["[:editor-id :integer]", "[:editor-id :integer {:foreign-key :author/id}]"]);
    await diagram.edge("book.editor_id").waitFor({ state: "attached" });
    await press("Escape", "e", "e", "Delete");
    await expectEdit();
    await diagram.edge("book.editor_id").waitFor({ state: "detached" });
    await press("Escape", "Escape", "/");
    await type("Find a table or column", "book\n");
    await press("ArrowLeft", "Enter", "ArrowDown", "Enter");
    await type("Column name", "name\tbytea\n");
    await expectEdit(["[:name :text]", "[:name :bytea]"]);
  });
});

describe("the inspector", () => {
  it("edits a column's options", async () => {
    await inspect(row("book", "title"));
    await option("null").getByRole("checkbox").click();
    await expectEdit(["[:title :text]", "[:title :text {:null false}]"]);
    await option("default").getByRole("textbox").fill('"Untitled"');
    await press("Enter");
    await diagram.inspector.getByText("More options").click();
    await option("collate").getByRole("textbox").fill("C");
    await press("Enter");
    await expectEdit([
      "[:title :text]",
      '[:title :text {:null false :default "Untitled" :collate "C"}]',
    ]);
  });

  it("keeps a refused value to be corrected, also while another option changes", async () => {
    await inspect(row("book", "title"));
    await option("check").getByRole("textbox").fill("[:> :title");
    await press("Enter");
    await option("check").locator(".refused").waitFor();
    await option("unique").getByRole("checkbox").click();
    await expectEdit(["[:title :text]", "[:title :text {:unique true}]"]);
    await row("book", "title").getByText("UQ").waitFor();
    expect(await option("check").getByRole("textbox").inputValue()).toBe("[:> :title");
  });

  it("keeps the keyboard through a rename", async () => {
    await inspect(row("book", "title"));
    await option("null").waitFor();
    // VS Code answers Ctrl+A in a webview a moment late, in the middle of the typing.
    await press("Tab", "End", "Shift+Home");
    await editor.page.keyboard.type("heading");
    await press("Tab");
    await row("book", "heading").waitFor();
    await type("Type", "date\n");
    await expectEdit(["[:title :text]", "[:heading :date]"]);
  });

  it("edits a table's comment, indexes and constraints", async () => {
    await inspect(card("book").locator(".kind"));
    await option("comment").getByRole("textbox").fill('A "quoted" <b>word</b>');
    await press("Enter");
    await expectText().toContain(':comment "A \\"quoted\\" <b>word</b>"');
    await card("book").getByText('A "quoted" <b>word</b>').waitFor();

    await button("Add index").click();
    await choose(option("fields"), "title");
    await choose(option("fields"), "editor-id");
    await button("Add").click();
    await expectText().toMatch(
      /:indexes \[\[:book-title-editor-id-idx :btree\s+\{:fields \[:title :editor-id\]\}\]\]/,
    );

    await button("Add constraint").click();
    await choose(diagram.inspector.locator(".field", { hasText: "Kind" }), "check");
    await option("check").getByRole("textbox").fill("[:> :editor-id 0]");
    await button("Add").click();
    await expectText().toMatch(
      /:constraints \[\[:book-check :check\s+\{:check \[:> :editor-id 0\]\}\]\]/,
    );

    await button("Delete book_title_editor_id_idx").click();
    await expectText().not.toContain("book-title-editor-id-idx");
  });

  it("toggles a trait", async () => {
    await inspect(card("book").locator(".kind"));
    const timestamps = diagram.inspector.getByRole("checkbox", { name: "timestamps" });
    await timestamps.click();
    await expectText().toContain(":traits [:timestamps]");
    await card("book")
      .getByLabel(/^created_at.*derived from timestamps/)
      .waitFor();
    await timestamps.click();
    await expectEdit();
  });

  it("edits an enum's choices", async () => {
    await inspect(card("mood").locator(".kind"));
    await diagram.inspector.getByRole("button", { name: "Add choice" }).click();
    await type("Choice", "so so\n");
    await expectEdit(['"wild"', '"wild" "so so"']);
    await press("Escape");
    await diagram.inspector.getByRole("textbox", { name: "Choice 1" }).fill("quiet");
    await press("Enter");
    await expectText().toContain('["quiet" "wild" "so so"]');
    await button("Move so so up").click();
    await expectText().toContain('["quiet" "so so" "wild"]');
    await button("Delete wild").click();
    await expectText().toContain('["quiet" "so so"]');
  });

  it("edits a view's query, a domain's check and a partition's bounds", async () => {
    const more = `:titles {:view "select title from book"}
 :log {:fields [[:day :integer]] :partition-by [:list :day]}
 :log-1 {:partition-of :log :bounds "in (1)"}
 :db/types [[:score :domain {:type :integer}] `;
    before = await diagram.reset(START.replace(":db/types [", more));
    await diagram.edge("titles reads book").waitFor({ state: "attached" });
    await diagram.edge("log_1 is a partition of log").waitFor({ state: "attached" });
    await press("i");
    const edits = [
      ["titles", "view", "select id from book", '"select id from book"'],
      ["score", "check", "[:> :value 0]", ":check [:> :value 0]}"],
      ["log_1", "bounds", "in (2)", ':bounds "in (2)"'],
      ["log_1", "bounds", "default", ":bounds :default"],
    ] as const;
    for (const [name, key, typed, written] of edits) {
      await button("Find table or column").click();
      await type("Find a table or column", `${name}\n`);
      await option(key).getByRole("textbox").fill(typed);
      await press("Tab");
      await expectText().toContain(written);
    }
  });
});

it("adds an enum", async () => {
  await button("Add enum").click();
  await type("Enum name", "size\tsmall, large\n");
  await expectText().toMatch(/\[:size :enum\s+\{:choices \["small" "large"\]\}\]/);
});
