// Runs the language server for the files of the workspace's projects. They are selected by path,
// so that other .edn and .sql files, and the extensions that serve them, are left alone.
import { join } from "node:path";
import * as vscode from "vscode";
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
import type { Project } from "../project/project";
import type { Services } from "./services";
import { log } from "./ui/log";

interface Selectors {
  readonly models: DocumentFilter[];
  /** Migrations and settings, which get diagnostics, quick fixes and lenses only. */
  readonly others: DocumentFilter[];
}

export function startLanguageClient({ context, projects }: Services): void {
  let client: LanguageClient | undefined;
  let served = JSON.stringify(selectorsOf([]));
  let turn = Promise.resolve();

  const serve = (all: readonly Project[]): void => {
    const selectors = selectorsOf(all);
    if (JSON.stringify(selectors) === served) return;
    served = JSON.stringify(selectors);
    // A client's selectors are fixed, so other paths take another client.
    turn = turn
      .then(async () => {
        await client?.dispose().catch((error: Error) => log().warn(error.message));
        client = all.length > 0 ? createClient(context, selectors) : undefined;
        await client?.start();
      })
      .catch((error: Error) => log().error(error));
  };

  serve(projects.all);
  context.subscriptions.push(
    projects.onDidChange(() => serve(projects.all)),
    { dispose: () => serve([]) },
  );
}

function selectorsOf(projects: readonly Project[]): Selectors {
  return {
    models: projects.map(({ modelsFile }) => filter(globOf(modelsFile))),
    others: projects.flatMap(({ settingsFile, migrationsDir }) => [
      filter(globOf(settingsFile)),
      filter(`${globOf(migrationsDir)}/*.{edn,sql}`),
    ]),
  };
}

function filter(pattern: string): DocumentFilter {
  return { scheme: "file", pattern };
}

/** VS Code and the client library escape differently, but both take `?` for any character. */
function globOf(path: string): string {
  return vscode.Uri.file(path)
    .fsPath.replaceAll("\\", "/")
    .replace(/[[\]{}*]/g, "?");
}

function createClient(context: vscode.ExtensionContext, selectors: Selectors): LanguageClient {
  const module = join(context.extensionPath, "dist", "server.js");
  const client = new LanguageClient(
    "tablewright",
    "Tablewright",
    { module, transport: TransportKind.stdio },
    {
      documentSelector: selectors.models,
      initializationOptions: { suggestCommand: "editor.action.triggerSuggest" },
      synchronize: { configurationSection: "tablewright.advice" },
      outputChannel: log(),
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    },
  );
  // A server that is started again after a crash has lost these too.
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
