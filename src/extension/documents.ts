import * as vscode from "vscode";
import { isSamePath } from "../project/files/paths";
import { roleOfFile } from "../project/locate-project";
import type { ModelsSource } from "../project/models-source";
import type { Project } from "../project/project";
import { ProjectError } from "../project/project-error";
import { relativePath } from "./ui/messages";

function openFiles(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === "file");
}

async function save(document: vscode.TextDocument): Promise<void> {
  if (!document.isDirty || (await document.save())) return;
  throw new ProjectError(`${relativePath(document.uri.fsPath)} could not be saved.`);
}

/** Commands work on what the user sees, and what they write must agree with the disk. */
export async function saveProjectFiles(project: Project): Promise<void> {
  for (const document of openFiles()) {
    if (roleOfFile(project, document.uri.fsPath)) await save(document);
  }
}

function modelsDocument({ modelsFile }: Project): vscode.TextDocument | undefined {
  return openFiles().find(({ uri }) => isSamePath(uri.fsPath, modelsFile));
}

/** The text of the models where it differs from that on disk. */
export function unsavedModels(project: Project): string | undefined {
  const document = modelsDocument(project);
  return document?.isDirty ? document.getText() : undefined;
}

/** The models as an editor has them, if one does. Edits through it can be undone there. */
export function openModels(project: Project): ModelsSource | undefined {
  const document = modelsDocument(project);
  if (!document) return undefined;
  const text = document.getText();
  return {
    text,
    async save(edits) {
      const edit = new vscode.WorkspaceEdit();
      for (const { start, end, text: newText } of edits) {
        const range = new vscode.Range(document.positionAt(start), document.positionAt(end));
        edit.replace(document.uri, range, newText);
      }
      if (document.getText() !== text || !(await vscode.workspace.applyEdit(edit))) {
        throw new ProjectError("The models changed in the meantime. Try again.");
      }
      await save(document);
    },
  };
}
