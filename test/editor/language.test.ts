import { expect, it } from "vitest";
import { useEditor } from "./support/use-editor";

// The folder's name is a glob pattern, which must not confuse the choice of files.
const FILE = "app [v2]/db/models.edn";
const MIGRATION = "app [v2]/db/migrations/0001_auto_create_table_author.edn";

const editor = useEditor({
  files: {
    "deps.edn": "{:deps {",
    [MIGRATION]: `({:action :create-table
  :model-name :author
  :fields {:id {:type :serial :primary-key true} :name {:type :text}}})\n`,
    [FILE]: `{:author [[:id :serial {:primary-key true}]
          [:name :text]]

 :book {:fields [[:id :serial {:primary-key true}]
                 [:title {:example "Emma"}]
                 ]
        :traits [:timestamps]}}\n`,
  },
});

const lightbulb = () => find("[class*=codicon-][class*=lightbulb], [class*=codicon-light-bulb]");
const find = (selector: string, hasText?: string) =>
  editor.page.locator(selector, { hasText }).first();
const lens = (text: string) => find(".codelens-decoration:visible", text);
const focusedSuggestion = (label: string) =>
  find(".suggest-widget .monaco-list-row.focused", label);
const type = (text: string) => editor.page.keyboard.type(text, { delay: 30 });
const press = (key: string) => editor.page.keyboard.press(key);
/** A mouse that rests over the text would close the hover again. */
const hover = async (text: string) => {
  await editor.page.mouse.move(0, 0);
  await press("Control+K");
  await press("Control+I");
  await find(".monaco-hover", text).waitFor();
};
const saved = async () => {
  await editor.save();
  return editor.read(FILE);
};

it("shows the pending changes above the file, and inferred types in it", async () => {
  await editor.open(FILE);
  await lens("changes: Preview").waitFor();
  await expect.poll(() => editor.visibleText("models.edn")).toContain("[:varchar 255]");
});

it("completes a field while its brackets are open, with the likeliest target first", async () => {
  await editor.goTo(6, 18);
  await type("[:first-author-id :inte");
  await focusedSuggestion(":integer").waitFor();
  await press("Tab");
  await type(" {:fore");
  await focusedSuggestion(":foreign-key").waitFor();
  await press("Control+Space");
  await find(".suggest-details", "that it refers to").waitFor();
  await editor.screenshot("language completion of options");
  await press("Tab");
  await focusedSuggestion(":author/id").waitFor();
  await editor.screenshot("language completion of targets");
  await press("Enter");
  await type("}]");
  await press("Escape");
  expect(await saved()).toContain("[:first-author-id :integer {:foreign-key :author/id}]]");
});

it("underlines a mistake, and repairs it with a quick fix", async () => {
  await editor.goTo(2, 22);
  await type("t");
  await press("Escape");
  await find(".squiggly-error").waitFor();
  await lightbulb().waitFor();
  await press("Control+.");
  await find(".action-widget .monaco-list-row.focused", ":text").waitFor();
  await editor.screenshot("language quick fix");
  await press("Enter");
  await find(".squiggly-error").waitFor({ state: "hidden" });
  expect(await saved()).toContain("[:name :text]");
});

it("renames a model everywhere with F2, and records where it came from", async () => {
  await editor.goTo(1, 5);
  await press("F2");
  await find(".rename-box input").fill("writer");
  await editor.screenshot("language rename");
  await press("Enter");
  await expect.poll(() => editor.visibleText("models.edn")).toContain(":writer/id");
  expect(await saved()).toMatch(/^\{:writer \{[^]*:migrate \{:renamed-from :author\}/);
});

it("shows what a trait expands to, and writes it out", async () => {
  const lines = editor.read(FILE).split("\n");
  await editor.goTo(lines.findIndex((line) => line.includes(":timestamps")) + 1, 22);
  await hover("created_at timestamptz");
  await editor.screenshot("language hover");
  await press("Escape");
  await lightbulb().waitFor();
  await press("Control+.");
  await find(".action-widget .monaco-list-row.focused", "Expand trait").waitFor();
  await press("Enter");
  await expect.poll(() => editor.visibleText("models.edn")).toContain("[:created-at :timestamptz");
  await editor.save();
});

it("marks a change on disk that loses data", async () => {
  editor.write(
    FILE,
    "{:author [[:id :serial {:primary-key true}]\n          [:full-name :text]]}\n",
  );
  await lens("with data loss").waitFor();
  await editor.goTo(2, 15);
  await hover("under a new name");
  await editor.screenshot("language data loss");
  await press("Escape");
});

it("gives a migration a lens that shows its SQL", async () => {
  await editor.open(MIGRATION);
  await lens("Preview SQL").locator("a").click();
  await find(".monaco-editor.focused .view-line", "author_pkey").waitFor();
  await editor.closeAll();
});

it("leaves another .edn file alone, until the settings make it the models", async () => {
  await editor.open("deps.edn");
  await find(".statusbar-item[aria-label*='No Problems']").waitFor();
  editor.write("tablewright.edn", '{:models "deps.edn"}');
  await find(".squiggly-error").waitFor();
});
