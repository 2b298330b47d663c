import { expect, it } from "vitest";
import type {
  CodeAction,
  CompletionList,
  Hover,
  SemanticTokens,
  SymbolInformation,
  WorkspaceEdit,
} from "vscode-languageserver";
import { useCommandLine } from "../support/cli";
import { connectTo } from "./editor-stand-in";

const scratchProject = useCommandLine(["server"]);
const FILE = "models.edn";

async function opened(capabilities: object, files = {}) {
  const project = scratchProject({ [FILE]: "{:book [[:id :serial] [:title :text]]}", ...files });
  const editor = await connectTo(project, { capabilities });
  await editor.open(FILE);
  return editor;
}

it("sends an editor that declares nothing only what every editor understands", async () => {
  const editor = await opened({});
  expect(editor.capabilities).toMatchObject({
    renameProvider: true,
    codeActionProvider: false,
    semanticTokensProvider: { full: true },
  });
  const position = editor.placeOf(FILE, ":text", 1);
  expect((await editor.ask<Hover>("hover", FILE, { position })).contents).toEqual({
    kind: "plaintext",
    value: expect.stringMatching(/^text\n/),
  });
  const { items } = await editor.ask<CompletionList>("completion", FILE, { position });
  const symbols = await editor.ask<SymbolInformation[]>("documentSymbol", FILE);
  expect(Math.max(...[...items, ...symbols].map(({ kind }) => kind!))).toBeLessThanOrEqual(18);
  expect(items.every(({ documentation }) => typeof documentation === "string")).toBe(true);
  expect((await editor.ask<SemanticTokens>("semanticTokens/full", FILE)).data).toHaveLength(25);
  expect(await editor.lenses(FILE)).toEqual(["1 change"]);
});

it("gives an edit the version of the text that it is for", async () => {
  const editor = await opened({ workspace: { workspaceEdit: { documentChanges: true } } });
  await editor.replace(FILE, ":title", ":name");
  const position = editor.placeOf(FILE, "book");
  const range = { start: position, end: position };
  const actions = await editor.ask<CodeAction[]>("codeAction", FILE, { range, context: {} });
  const renamed = await editor.ask<WorkspaceEdit>("rename", FILE, { position, newName: "work" });
  const versioned = { documentChanges: [{ textDocument: { version: 2 } }] };
  expect([renamed, ...actions.map(({ edit }) => edit)]).toMatchObject(Array(3).fill(versioned));
});

it("tells an unknown request from one that comes after the shutdown", async () => {
  const editor = await opened({});
  await expect(editor.ask("nothing", FILE)).rejects.toMatchObject({ code: -32601 });
  await editor.connection.sendRequest("shutdown");
  await expect(editor.ask("foldingRange", FILE)).rejects.toMatchObject({ code: -32600 });
});

it("points out a misspelt advice rule in the settings", async () => {
  const editor = await opened({}, { "tablewright.edn": "{:advice {:frozen-nov false}}" });
  await editor.open("tablewright.edn");
  await expect
    .poll(() => editor.diagnostics("tablewright.edn"), { timeout: 30_000 })
    .toEqual(["unknown-setting :frozen-nov"]);
});
