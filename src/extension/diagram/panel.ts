// Joins a webview panel and its document to a session in the engine's thread.
import * as vscode from "vscode";
import type { SchemaPair } from "../../diagram/session/source";
import type { Services } from "../services";
import { showError } from "../ui/messages";
import { pageHtml } from "../../diagram/page";
import { editorOf } from "./panel-editor";
import { isReadOnly } from "./read-only";
import type { DocumentState } from "../../diagram/session/editor";

export interface OpenDiagram {
  readonly uri: vscode.Uri;
  readonly panel: vscode.WebviewPanel;
  readonly compare: (comparison: SchemaPair) => Promise<void>;
}

const CURSOR_DELAY = 120;

export const openDiagrams = new Set<OpenDiagram>();
export const diagramOpened = new vscode.EventEmitter<OpenDiagram>();

let lastId = 0;

export async function resolvePanel(
  { context, engine, projects }: Services,
  document: vscode.TextDocument,
  panel: vscode.WebviewPanel,
): Promise<void> {
  const id = ++lastId;
  const { uri } = document;
  const closed = new AbortController();
  panel.onDidDispose(() => closed.abort());
  let readOnly = await isReadOnly(document);
  if (closed.signal.aborted) return;

  const state = (): DocumentState => {
    return {
      text: document.getText(),
      version: document.version,
      dirty: document.isDirty,
      readOnly,
    };
  };
  const sendDocument = (): void => void engine.run("diagramDocument", id, state()).catch(showError);
  const sendPath = (path: string): void =>
    void engine.run("diagramFile", id, path).catch(showError);
  const sendFile = ({ fsPath }: vscode.Uri): void => sendPath(fsPath);
  const checkReadOnly = async (): Promise<void> => {
    const before = readOnly;
    readOnly = await isReadOnly(document);
    if (readOnly !== before) sendDocument();
  };
  let cursorTimer: NodeJS.Timeout | undefined;
  const followCursor = ({ textEditor }: vscode.TextEditorSelectionChangeEvent): void => {
    // A gesture moves the cursor too, but then the text is not the active editor.
    if (textEditor.document !== document || textEditor !== vscode.window.activeTextEditor) return;
    clearTimeout(cursorTimer);
    cursorTimer = setTimeout(() => {
      engine
        .run("diagramCursor", id, document.offsetAt(textEditor.selection.active))
        .catch(showError);
    }, CURSOR_DELAY);
  };

  const file = { path: uri.fsPath, onDisk: uri.scheme === "file" };
  engine
    .run("runDiagram", id, file, state(), editorOf(document, panel), closed.signal)
    .catch(showError);

  const { webview } = panel;
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.layout.json");
  const listeners = vscode.Disposable.from(
    webview.onDidReceiveMessage((data: unknown) =>
      engine.run("diagramMessage", id, data).catch(showError),
    ),
    vscode.workspace.onDidChangeTextDocument(
      (event) => event.document === document && sendDocument(),
    ),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration("files") && checkReadOnly(),
    ),
    vscode.window.onDidChangeTextEditorSelection(followCursor),
    projects.onDidChangeMigrations(({ migrationsDir }) => sendPath(migrationsDir)),
    panel.onDidChangeViewState(checkReadOnly),
    watcher,
    watcher.onDidCreate(sendFile),
    watcher.onDidChange(sendFile),
    watcher.onDidDelete(sendFile),
  );
  const assets = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = pageHtml(webview.asWebviewUri(assets).toString(), webview.cspSource);

  const diagram: OpenDiagram = {
    uri,
    panel,
    compare: (sides) => engine.run("diagramComparison", id, sides),
  };
  openDiagrams.add(diagram);
  diagramOpened.fire(diagram);
  closed.signal.addEventListener("abort", () => {
    listeners.dispose();
    clearTimeout(cursorTimer);
    openDiagrams.delete(diagram);
  });
}
