// Runs inside VS Code's extension host, where the API is at hand. Each step builds on the last.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const extension = () => vscode.extensions.getExtension("tablewright.tablewright")!;
const inWorkspace = (path: string) =>
  vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, "resources/db", path);
const models = () => inWorkspace("models.edn");
const firstMigration = () => inWorkspace("migrations/0001_auto_create_table_account.edn");
const execute = (name: string, ...args: unknown[]) =>
  vscode.commands.executeCommand(`tablewright.${name}`, ...args);
const activeText = () => vscode.window.activeTextEditor?.document.getText() ?? "";

async function eventually(check: () => unknown) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}

async function replaceInModels(old: string, text: string) {
  const document = await vscode.workspace.openTextDocument(models());
  const start = document.getText().indexOf(old);
  assert.notEqual(start, -1);
  const edit = new vscode.WorkspaceEdit();
  const range = new vscode.Range(
    document.positionAt(start),
    document.positionAt(start + old.length),
  );
  edit.replace(models(), range, text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

const steps: Record<string, () => Promise<unknown>> = {
  async "New Models File activates the extension, and opens the file"() {
    await execute("newModelsFile");
    assert.ok(extension().isActive);
    await eventually(() => assert.match(activeText(), /:account/));
  },

  async "every command of the manifest is registered"() {
    const declared: { command: string }[] = extension().packageJSON.contributes.commands;
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      declared.filter(({ command }) => !registered.includes(command)),
      [],
    );
  },

  async "the language server reports a mistake, and takes it back"() {
    const errors = () =>
      vscode.languages
        .getDiagnostics(models())
        .filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
    await replaceInModels(":serial", ":seriall");
    await eventually(() => assert.match(errors()[0].message, /seriall/));
    await replaceInModels(":seriall", ":bigserial");
    await eventually(() => assert.deepEqual(errors(), []));
  },

  async "the preview shows unsaved changes as SQL"() {
    await execute("previewChanges", models());
    await eventually(() => assert.match(activeText(), /CREATE TABLE account[^;]*bigserial/i));
    assert.equal(vscode.window.activeTextEditor!.document.languageId, "sql");
  },

  async "Generate Migration saves the models, and writes one file"() {
    await execute("generateMigration", models());
    assert.equal((await vscode.workspace.openTextDocument(models())).isDirty, false);
    assert.deepEqual(readdirSync(inWorkspace("migrations").fsPath), [
      "0001_auto_create_table_account.edn",
    ]);
  },

  async "commands take a URI as text too, as code lenses send it"() {
    await execute("previewBackward", firstMigration().toString());
    await eventually(() => assert.match(activeText(), /DROP TABLE account/i));
  },

  async "Migrate applies to DATABASE_URL"() {
    await execute("migrate");
    await execute("previewSql", models());
    await eventually(() => assert.match(activeText(), /No migration is pending/));
  },

  async "the diagram opens as a custom editor of the same file"() {
    await execute("openDiagram", models());
    await eventually(() => {
      const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) =>
        tabs.map(({ input }) => input),
      );
      const diagram = inputs.find((input) => input instanceof vscode.TabInputCustom);
      assert.equal(diagram?.viewType, "tablewright.diagram");
      assert.equal(diagram.uri.fsPath, models().fsPath);
    });
  },
};

export async function run() {
  for (const [name, step] of Object.entries(steps)) {
    try {
      await step();
      console.log(`ok ${name}`);
    } catch (error) {
      console.log(`not ok ${name}\n${error instanceof Error ? error.stack : error}`);
      throw error;
    }
  }
}
