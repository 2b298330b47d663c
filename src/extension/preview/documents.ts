// Previews are read-only SQL documents, whose URIs say what they show.
import * as vscode from "vscode";
import type { Project } from "../../project/project";
import { isSameProject } from "../projects";
import type { Services } from "../services";
import { showBeside } from "../ui/show-sql";
import { lensesOf } from "./lenses";
import { LivePreview } from "./live-preview";
import type { Tone } from "./page";
import type { PreviewSubject } from "./subject";
import { previewUri, SCHEME } from "./uri";

export function showPreview(project: Project, subject: PreviewSubject): Promise<void> {
  return showBeside(previewUri(project, subject));
}

function band(name: "error" | "warning"): vscode.DecorationRenderOptions {
  const colour = new vscode.ThemeColor(
    name === "error" ? "editorError.foreground" : "editorWarning.foreground",
  );
  return {
    isWholeLine: true,
    color: new vscode.ThemeColor("editor.foreground"),
    backgroundColor: new vscode.ThemeColor(`tablewright.${name}Background`),
    borderColor: colour,
    borderStyle: "solid",
    borderWidth: "0 0 0 2px",
    overviewRulerColor: colour,
  };
}

export function registerPreviewDocuments(services: Services): void {
  const { context, projects, connections } = services;
  const open = new Map<string, LivePreview>();
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const lensesChanged = new vscode.EventEmitter<void>();
  const decorations: Record<Tone, vscode.TextEditorDecorationType> = {
    heading: vscode.window.createTextEditorDecorationType({
      fontWeight: "bold",
      color: new vscode.ThemeColor("editor.foreground"),
    }),
    danger: vscode.window.createTextEditorDecorationType(band("error")),
    caution: vscode.window.createTextEditorDecorationType(band("warning")),
  };

  function previewAt(uri: vscode.Uri): LivePreview {
    let preview = open.get(uri.toString());
    if (!preview) {
      const { root, subject } = JSON.parse(uri.query) as { root: string; subject: PreviewSubject };
      preview = new LivePreview(services, root, subject, () => {
        changed.fire(uri);
        lensesChanged.fire();
      });
      open.set(uri.toString(), preview);
    }
    return preview;
  }

  function decorate(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = open.get(editor.document.uri.toString())?.lines;
      if (!lines) continue;
      for (const [tone, decoration] of Object.entries(decorations)) {
        const ranges = lines.flatMap((line, index) =>
          line.tone === tone ? new vscode.Range(index, 0, index, line.text.length) : [],
        );
        editor.setDecorations(decoration, ranges);
      }
    }
  }

  /** VS Code keeps a document for minutes after its tab has gone, and it must not go on querying. */
  function followVisibleEditors(): void {
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document.uri);
    // VS Code drops a change event while it is still opening the document, so fire it again.
    for (const uri of visible) if (uri.scheme === SCHEME) changed.fire(uri);
    for (const [key, preview] of open) {
      if (visible.some((uri) => uri.toString() === key)) continue;
      preview.dispose();
      open.delete(key);
    }
    decorate();
  }

  function refresh(project?: Project, cause: "models" | "anything" = "anything"): void {
    for (const preview of open.values()) {
      if (cause === "models" && preview.subject.kind !== "changes") continue;
      if (!project || isSameProject(project, preview.project)) preview.refresh(cause);
    }
  }

  context.subscriptions.push(
    ...Object.values(decorations),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) =>
        previewAt(uri)
          .lines.map(({ text }) => `${text}\n`)
          .join(""),
    }),
    vscode.languages.registerCodeLensProvider(
      { scheme: SCHEME },
      {
        onDidChangeCodeLenses: lensesChanged.event,
        provideCodeLenses: ({ uri }) => lensesOf(previewAt(uri)),
      },
    ),
    vscode.window.onDidChangeVisibleTextEditors(followVisibleEditors),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme === SCHEME) decorate();
    }),
    projects.onDidChangeModels((project) => refresh(project, "models")),
    projects.onDidChangeMigrations((project) => refresh(project)),
    projects.onDidChange(() => refresh()),
    connections.onDidChange((project) => refresh(project)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => refresh()),
  );
}
