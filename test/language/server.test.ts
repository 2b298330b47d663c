import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type {
  CodeAction,
  CompletionList,
  SymbolInformation,
  WorkspaceEdit,
} from "vscode-languageserver";
import { ADVICE_RULES } from "../../src/models/advice/advise";
import { useCommandLine } from "../support/cli";
import { connectTo } from "./editor-stand-in";

const scratchProject = useCommandLine(["server"]);
const soon = <Value>(read: () => Value) => expect.poll(read, { timeout: 30_000 });

const FILE = "db/models.edn";
const MODELS = "{:book [[:id :serial {:primary-key true}]\n        [:title :text]]}\n";
const FIRST = "db/migrations/0001_auto_create_table_book.edn";

async function opened(files: Record<string, string> = {}, migrated = false) {
  const project = scratchProject({ [FILE]: MODELS, ...files });
  if (migrated) project.must("make");
  const editor = await connectTo(project);
  await editor.open(FILE);
  return { project, editor };
}

describe("tablewright lsp --stdio", () => {
  it("follows the typing with diagnostics, completion and fixes, and stops cleanly", async () => {
    const { editor } = await opened();
    await soon(() => editor.diagnostics(FILE)).toEqual([]);
    await editor.replace(FILE, ":text", ":txet {:nul false}");
    await soon(() => editor.diagnostics(FILE)).toEqual([
      "unknown-type :txet",
      "unknown-option :nul",
    ]);
    expect(await editor.lenses(FILE)).toEqual(["Fix 2 errors to see the changes"]);

    const position = editor.placeOf(FILE, ":txet", 2);
    const { items } = await editor.ask<CompletionList>("completion", FILE, { position });
    expect(items.map(({ textEdit }) => textEdit?.newText)).toContain("[:varchar 255]");
    const range = { start: position, end: position };
    const actions = await editor.ask<CodeAction[]>("codeAction", FILE, {
      range,
      context: { diagnostics: [] },
    });
    expect(editor.textAfter(FILE, actions[0]!.edit!)).toContain(":text {:nul");
    expect(actions.filter(({ edit }) => !edit)).toEqual([]);

    await editor.close(FILE);
    await soon(() => editor.diagnostics(FILE)).toEqual([]);
    expect(await editor.exit()).toBe(0);
  });

  it("leaves other .edn files alone", async () => {
    const { editor } = await opened({ "deps.edn": "{:deps {", "db/notes.edn": "[" });
    for (const path of ["deps.edn", "db/notes.edn"]) {
      await editor.open(path);
      expect(
        await editor.ask("completion", path, { position: { line: 0, character: 1 } }),
      ).toBeNull();
      expect(await editor.ask("formatting", path, { options: {} })).toBeNull();
    }
    await editor.replace(FILE, ":text", ":txet");
    await soon(() => editor.diagnostics(FILE)).toHaveLength(1);
    expect([editor.diagnostics("deps.edn"), editor.diagnostics("db/notes.edn")]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it("marks a loss of data, and keeps the mark in place while the file is broken", async () => {
    const { editor } = await opened({}, true);
    await editor.replace(FILE, "\n        [:title :text]", "");
    await soon(() => editor.diagnostics(FILE)).toEqual(["loses-data :book"]);
    expect(await editor.lenses(FILE)).toEqual(["1 change, with data loss: Preview", "Generate"]);
    await editor.replace(FILE, "{", "{:a [[:id :txet {:primary-key true}]]\n ");
    await soon(() => editor.diagnostics(FILE)).toEqual(["unknown-type :txet", "loses-data :book"]);
  });

  it("notices migrations that come and go on disk, as in a branch switch", async () => {
    const { editor, project } = await opened();
    const renamed = async () => {
      const params = { position: editor.placeOf(FILE, "title"), newName: "name" };
      return editor.textAfter(FILE, await editor.ask<WorkspaceEdit>("rename", FILE, params));
    };
    expect(await editor.lenses(FILE)).toEqual(["1 change: Preview", "Generate"]);
    expect(await renamed()).not.toContain(":renamed-from");
    project.must("make");
    expect(await renamed()).toContain(":renamed-from :title");
    expect(await editor.lenses(FILE)).toEqual(["No changes"]);

    await editor.replace(FILE, "[:title :text]", "");
    await soon(() => editor.diagnostics(FILE)).toEqual(["loses-data :book"]);
    rmSync(join(project.folder, FIRST));
    await soon(() => editor.diagnostics(FILE)).toEqual([]);
  });

  it("serves several projects, and follows a path that the settings change", async () => {
    const { editor, project } = await opened({ "shop/schema.edn": "{:basket [[:id :serial]]}" });
    await editor.open("shop/schema.edn");
    expect(await editor.lenses("shop/schema.edn")).toBeUndefined();
    project.write("shop/tablewright.edn", '{:models "schema.edn"}');
    await soon(() => editor.diagnostics("shop/schema.edn")).toEqual(["no-primary-key :basket"]);

    await editor.close(FILE);
    const symbols = await editor.connection.sendRequest<SymbolInformation[]>("workspace/symbol", {
      query: "id",
    });
    expect(symbols.map(({ containerName }) => containerName).sort()).toEqual(["basket", "book"]);

    rmSync(join(project.folder, "shop/tablewright.edn"));
    await soon(() => editor.diagnostics("shop/schema.edn")).toEqual([]);
  });

  it("switches advice off by the editor's settings and by the project's", async () => {
    const { editor, project } = await opened({ [FILE]: '{:a [[:at :date {:default "now()"}]]}' });
    await soon(() => editor.diagnostics(FILE)).toHaveLength(2);
    await editor.setAdvice({ "no-primary-key": false });
    await soon(() => editor.diagnostics(FILE)).toEqual(['frozen-now "now()"']);
    project.write("tablewright.edn", "{:advice {:frozen-now false}}");
    await soon(() => editor.diagnostics(FILE)).toEqual([]);
  });

  it("shows the advice around the last edit where there is too much of it", async () => {
    const models = Array.from({ length: 700 }, (_, index) => `:t${index} [[:a :text]]`);
    const { editor } = await opened({ [FILE]: `{${models.join("\n ")}}` });
    await soon(() => editor.diagnostics(FILE)).toHaveLength(500);
    await editor.replace(FILE, ":t699", ":last");
    await soon(() => editor.diagnostics(FILE)?.at(-1)).toBe("no-primary-key :last");
  });

  it("checks migrations and settings, and gives migrations a lens", async () => {
    const { editor, project } = await opened({ "tablewright.edn": "{}" }, true);
    const [sql, later] = ["db/migrations/0002_rows.sql", "db/migrations/0003_drop.edn"];
    project.write(sql, "-- FORWARD\nselec 1;\n");
    project.write(later, "({:action :drop-table :model-name :ghost})");
    for (const path of [FIRST, sql, later, "tablewright.edn"]) await editor.open(path);
    expect([await editor.lenses(FIRST), await editor.lenses(sql)]).toEqual([
      ["Preview SQL"],
      ["Preview SQL"],
    ]);
    await soon(() => editor.diagnostics(sql)).toEqual(["sql-syntax selec"]);
    await soon(() => editor.diagnostics(later)).toEqual([
      expect.stringMatching(/^cannot-replay \{:action/),
    ]);
    expect(await editor.lenses(FILE)).toEqual(["Cannot read the migrations: see 0003_drop.edn"]);

    await editor.replace(FIRST, ":text", ":txet");
    await soon(() => editor.diagnostics(FIRST)).toEqual(["unknown-type :txet"]);
    await editor.replace("tablewright.edn", "{}", '{:modles "x"}');
    await soon(() => editor.diagnostics("tablewright.edn")).toEqual([
      expect.stringContaining(":modles"),
    ]);
  });

  it("says why a rename is refused", async () => {
    const { editor } = await opened();
    const params = { position: editor.placeOf(FILE, "title"), newName: "id" };
    await expect(editor.ask("rename", FILE, params)).rejects.toThrow(/already/);
  });
});

describe("tablewright format", () => {
  it("checks without writing, then formats once", () => {
    const untidy = MODELS.replace("\n       ", "");
    const project = scratchProject({ [FILE]: untidy });
    expect(project.run("format", "--check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(FILE),
    });
    expect(project.read(FILE)).toBe(untidy);
    expect(project.must("format")).toBe(`Formatted ${FILE}.\n`);
    expect(project.read(FILE)).toBe(MODELS);
    expect(project.must("format", "--check")).toContain("already formatted");
  });

  it("refuses a file with a bracket open, and says where", () => {
    const project = scratchProject({ [FILE]: "{:a  [[:b :text]}" });
    expect(project.run("format")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${FILE}:1:6: `),
    });
    expect(project.read(FILE)).toBe("{:a  [[:b :text]}");
  });
});

it("has a setting in VS Code for each advice rule", () => {
  const { properties } = JSON.parse(readFileSync("package.json", "utf8")).contributes.configuration;
  const settings = Object.keys(properties).filter((name) => name.startsWith("tablewright.advice."));
  expect(settings).toEqual(ADVICE_RULES.map(({ id }) => `tablewright.advice.${id}`));
});
