// The language client's library is most of the extension's code, so this is a bundle of its own,
// which is loaded once there is a project. It must share no state with the other modules.
import type * as vscode from "vscode";
import {
  CodeActionRequest,
  CodeLensRequest,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  type DocumentFilter,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TextDocumentSyncKind,
  TransportKind,
} from "vscode-languageclient/node";

export interface Selectors {
  readonly models: DocumentFilter[];
  /** Migrations and settings, which get diagnostics, quick fixes and lenses only. */
  readonly others: DocumentFilter[];
}

export function createClient(
  server: string,
  selectors: Selectors,
  outputChannel: vscode.LogOutputChannel,
): LanguageClient {
  const client = new LanguageClient(
    "tablewright",
    "Tablewright",
    { module: server, transport: TransportKind.stdio },
    {
      documentSelector: selectors.models,
      initializationOptions: { commands: true, suggestCommand: "editor.action.triggerSuggest" },
      synchronize: { configurationSection: "tablewright.advice" },
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    },
  );
  // After a crash, the restarted server needs these registered again.
  client.onDidChangeState(({ newState }) => {
    if (newState === State.Running)
      void client.start().then(() => serveOthers(client, selectors.others));
  });
  return client;
}

function serveOthers(client: LanguageClient, documentSelector: DocumentFilter[]): void {
  const id = "other-files";
  const registerOptions = { documentSelector, syncKind: TextDocumentSyncKind.Incremental } as const;
  client.getFeature(DidOpenTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(DidChangeTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(DidCloseTextDocumentNotification.method).register({ id, registerOptions });
  client.getFeature(CodeLensRequest.method).register({ id, registerOptions });
  client.getFeature(CodeActionRequest.method).register({ id, registerOptions });
}
