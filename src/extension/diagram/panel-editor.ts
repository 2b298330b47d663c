// What a session asks of VS Code.
import * as vscode from "vscode";
import { editDocument, rangeIn } from "../documents";
import { notify, relativePath, showError } from "../ui/messages";
import type { HostCommand } from "../../diagram/protocol";
import type { Editor } from "../../diagram/session/editor";

const COMMANDS: Readonly<Record<Exclude<HostCommand, "open-layout">, string>> = {
  generate: "tablewright.generateMigration",
  preview: "tablewright.previewSql",
  migrate: "tablewright.migrate",
  import: "tablewright.importFromDatabase",
};

export function editorOf(document: vscode.TextDocument, panel: vscode.WebviewPanel): Editor {
  // Reading `panel.webview` throws once the panel is disposed, but posting to the webview doesn't.
  const { webview } = panel;
  /** Where text goes, so that it does not cover the diagram. */
  const textColumn = (): vscode.ViewColumn =>
    vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn ??
    (panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One);

  return {
    post: (message) => void webview.postMessage(message),
    fail: showError,
    applyEdits: async (version, edits) =>
      document.version === version && editDocument(document, edits),
    async confirm(question, detail) {
      const answer = await vscode.window.showWarningMessage(
        question,
        { modal: true, detail },
        "Delete",
      );
      return answer !== undefined;
    },
    reveal: async (span) =>
      void (await vscode.window.showTextDocument(document, {
        viewColumn: textColumn(),
        selection: rangeIn(document, span),
      })),
    async run(command, layoutFile) {
      if (command === "open-layout") {
        await vscode.window.showTextDocument(vscode.Uri.file(layoutFile), {
          viewColumn: textColumn(),
        });
      } else await vscode.commands.executeCommand(COMMANDS[command], document.uri);
    },
    async saveImage(format, content) {
      const target = await vscode.window.showSaveDialog({
        title: `Export as ${format.toUpperCase()}`,
        defaultUri: vscode.Uri.joinPath(
          vscode.Uri.file(document.uri.fsPath),
          "..",
          `models.${format}`,
        ),
        filters: { Images: [format] },
      });
      if (!target) return;
      await vscode.workspace.fs.writeFile(
        target,
        Buffer.from(content, format === "png" ? "base64" : "utf8"),
      );
      notify("info", `Exported ${relativePath(target.fsPath)}.`, {
        Open: () => vscode.commands.executeCommand("vscode.open", target, textColumn()),
      });
    },
  };
}
