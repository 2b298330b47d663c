import { access, constants } from "node:fs/promises";
import { isAbsolute } from "node:path";
import * as vscode from "vscode";

function matchesSetting(document: vscode.TextDocument, key: string): boolean {
  const globs = vscode.workspace.getConfiguration("files", document).get<object>(key) ?? {};
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  return Object.entries(globs).some(([glob, isOn]) => {
    const pattern = folder && !isAbsolute(glob) ? new vscode.RelativePattern(folder, glob) : glob;
    return isOn === true && vscode.languages.match({ pattern }, document) > 0;
  });
}

/** VS Code has no API for whether a document is read-only, so this repeats its checks. */
export async function isReadOnly(document: vscode.TextDocument): Promise<boolean> {
  const { scheme, fsPath } = document.uri;
  if (scheme === "untitled") return false;
  if (vscode.workspace.fs.isWritableFileSystem(scheme) !== true) return true;
  if (matchesSetting(document, "readonlyInclude"))
    return !matchesSetting(document, "readonlyExclude");
  if (scheme !== "file") return false;
  return access(fsPath, constants.W_OK).then(
    () => false,
    (error: NodeJS.ErrnoException) => error.code !== "ENOENT",
  );
}
