import * as vscode from "vscode";

let channel: vscode.LogOutputChannel | undefined;

/** The Tablewright channel of the Output panel. It appears when it is first used. */
export function log(): vscode.LogOutputChannel {
  channel ??= vscode.window.createOutputChannel("Tablewright", { log: true });
  return channel;
}
