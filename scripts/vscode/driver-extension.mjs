// Runs inside the VS Code under test, and answers the requests of driver.mjs.
import { connect } from "node:net";
import { createInterface } from "node:readline";
import * as vscode from "vscode";

async function answer({ path, text }) {
  const document = await vscode.workspace.openTextDocument(path);
  if (text !== undefined) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text);
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error(`${path} cannot be changed.`);
    await document.save();
  }
  return document.getText();
}

export async function activate() {
  const socket = connect(process.env.TABLEWRIGHT_DRIVER);
  socket.on("error", () => socket.destroy());
  for await (const line of createInterface(socket)) {
    const { id, ...request } = JSON.parse(line);
    const reply = await answer(request).then(
      (text) => ({ id, text }),
      (error) => ({ id, error: String(error) }),
    );
    socket.write(`${JSON.stringify(reply)}\n`);
  }
}
