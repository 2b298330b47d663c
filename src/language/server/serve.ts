import {
  CodeActionKind,
  type Connection,
  ErrorCodes,
  type InitializeParams,
  ResponseError,
  type ServerCapabilities,
  TextDocumentSyncKind,
  type WorkspaceFolder,
} from "vscode-languageserver";
import { version } from "../../../package.json";
import { TOKEN_TYPES } from "../features/semantic-tokens";
import { adviceSwitchedOff, type Client, clientOf } from "./client";
import { Reporter } from "./reporter";
import { answerRequests, type LspServer } from "./requests";
import { watchDisk } from "./watch-disk";
import { pathOfUri, Workspace } from "./workspace";

const capabilitiesFor = (client: Client): ServerCapabilities => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [":", "/", '"'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: { label: "Tablewright" },
  workspaceSymbolProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  renameProvider: client.preparesRenames ? { prepareProvider: true } : true,
  codeActionProvider: client.takesActions && {
    codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite],
    resolveProvider: true,
  },
  codeLensProvider: {},
  inlayHintProvider: true,
  semanticTokensProvider: {
    legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [] },
    range: true,
    // A whole large file is much more work, so it is offered only where there is no other way.
    full: !client.coloursRanges,
  },
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
});

export function serve(connection: Connection): void {
  let isInitialized = false;
  connection.onInitialize((params) => {
    const client = clientOf(params);
    start(connection, client, params);
    isInitialized = true;
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "Tablewright", version } };
  });
  connection.onRequest((method) =>
    isInitialized
      ? new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`)
      : new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first."),
  );
  connection.listen();
}

function start(connection: Connection, client: Client, params: InitializeParams): void {
  let isShutDown = false;
  const workspace = new Workspace();
  const root = params.rootUri ? [{ uri: params.rootUri }] : [];
  workspace.folders = pathsOf(params.workspaceFolders ?? root);
  const reporter = new Reporter(connection, workspace, client);
  const disk = watchDisk(
    () => workspace.paths,
    () => {
      workspace.forgetDisk();
      reporter.reportAll();
    },
  );
  const server = { connection, client, workspace, disk, isShutDown: () => isShutDown };
  followFiles(server, reporter);
  answerRequests(server, reporter);

  connection.onInitialized(() => {
    if (!client.hasFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = workspace.folders.filter((folder) => !pathsOf(removed).includes(folder));
      workspace.folders = [...kept, ...pathsOf(added)];
    });
  });
  connection.onShutdown(() => {
    isShutDown = true;
    disk.stop();
    reporter.stop();
  });
}

function pathsOf(folders: readonly Pick<WorkspaceFolder, "uri">[]): string[] {
  return folders.flatMap(({ uri }) => pathOfUri(uri) ?? []);
}

function followFiles({ connection, client, workspace, disk }: LspServer, reporter: Reporter): void {
  const askSettings = (uri: string): void => {
    const open = workspace.openFile(uri);
    if (open && client.hasSettings) open.adviceSwitchedOff = adviceSwitchedOff(connection, uri);
  };
  /** The text of an open migration counts for the whole history, saved or not. */
  const reportAfter = (uri: string, change: () => void): void => {
    const before = workspace.projectFile(uri);
    change();
    reporter.report(uri);
    if (before?.role !== "migration") return;
    workspace.forgetHistory(before.project);
    reporter.reportAll();
  };

  connection.onDidOpenTextDocument(({ textDocument }) => {
    workspace.open(textDocument);
    disk.look();
    askSettings(textDocument.uri);
    reporter.report(textDocument.uri);
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    reportAfter(uri, () => workspace.openFile(uri)?.change(contentChanges, version)),
  );
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) =>
    reportAfter(uri, () => workspace.close(uri)),
  );
  connection.onDidSaveTextDocument(disk.look);
  connection.onDidChangeWatchedFiles(disk.look);
  connection.onDidChangeConfiguration(() => {
    workspace.uris.forEach(askSettings);
    reporter.reportAll();
  });
}
