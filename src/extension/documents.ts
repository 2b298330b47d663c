import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import type { Span, TextEdit } from "../edn/node";
import { isSamePath } from "../project/files/paths";
import { roleOfFile } from "../project/locate-project";
import type { ModelsSource } from "../project/models-source";
import type { Project } from "../project/project";
import { ProjectError } from "../project/project-error";
import { relativePath } from "./ui/messages";

const DIRTY_WITHIN_MS = 200;

function openFiles(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === "file");
}

async function save(document: vscode.TextDocument): Promise<void> {
  if (!document.isDirty || (await document.save())) return;
  throw new ProjectError(`${relativePath(document.uri.fsPath)} could not be saved.`);
}

/** Saves the project's open files, so that a command reads from disk what the user sees. */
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
    isSaved: !document.isDirty,
    async save(edits) {
      if (document.getText() !== text || !(await editDocument(document, edits))) {
        throw new ProjectError(
          document.getText() === text
            ? `${relativePath(project.modelsFile)} is read-only.`
            : "The models changed in the meantime. Try again.",
        );
      }
      await save(document);
    },
  };
}

export function rangeIn(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

function applyEdits(document: vscode.TextDocument, edits: readonly TextEdit[]): Thenable<boolean> {
  const change = new vscode.WorkspaceEdit();
  for (const edit of edits) change.replace(document.uri, rangeIn(document, edit), edit.text);
  return vscode.workspace.applyEdit(change);
}

/**
 * Applies the edits as one undo step, and returns whether they stayed. No API tells that a document
 * is "read-only in session". VS Code edits it all the same but does not mark it dirty, so the edit
 * would be lost silently. An edit that leaves the document clean is therefore taken back.
 */
export async function editDocument(
  document: vscode.TextDocument,
  edits: readonly TextEdit[],
): Promise<boolean> {
  const [before, version] = [document.getText(), document.version];
  let isNoticed = document.isDirty;
  // Auto Save may make it clean again at once.
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    isNoticed ||= event.document === document && document.isDirty;
  });
  try {
    if (!(await applyEdits(document, edits))) return false;
    if (!isNoticed) await setTimeout(DIRTY_WITHIN_MS);
  } finally {
    listener.dispose();
  }
  if (isNoticed || document.version !== version + 1) return true;
  await applyEdits(document, [{ start: 0, end: document.getText().length, text: before }]);
  return false;
}
