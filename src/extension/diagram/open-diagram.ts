import * as vscode from "vscode";
import { diagramOpened, type OpenDiagram, openDiagrams } from "./panel";

export const VIEW_TYPE = "tablewright.diagram";

/** Shows the diagram of a models file beside its text, or where it is open already. */
export async function openDiagram(
  uri: vscode.Uri,
  { preserveFocus = false } = {},
): Promise<OpenDiagram> {
  const isIt = (other: vscode.Uri): boolean => other.toString() === uri.toString();
  const open = [...openDiagrams].find((diagram) => isIt(diagram.uri));
  if (open) {
    open.panel.reveal(undefined, preserveFocus);
    return open;
  }
  const text = vscode.window.visibleTextEditors.find(({ document }) => isIt(document.uri));
  await vscode.window.showTextDocument(uri, { viewColumn: text?.viewColumn, preview: false });
  const opened = new Promise<OpenDiagram>((resolve) => {
    const listener = diagramOpened.event((diagram) => {
      if (!isIt(diagram.uri)) return;
      listener.dispose();
      resolve(diagram);
    });
  });
  await vscode.commands.executeCommand("vscode.openWith", uri, VIEW_TYPE, {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus,
  });
  return opened;
}
