import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import {
  type CodeLens,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type PublishDiagnosticsParams,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";

const FEW_ABILITIES = {
  capabilities: { workspace: { configuration: true } },
  initializationOptions: { commands: true },
};

/** Talks to the real `tablewright lsp --stdio` as an editor would. */
export async function connectTo(
  { cli, folder }: { cli: string; folder: string },
  abilities: object = FEW_ABILITIES,
) {
  const server = spawn(process.execPath, [cli, "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const documents = new Map<string, TextDocument>();
  const published = new Map<string, Diagnostic[]>();
  const settings = { advice: {} };
  const errors: string[] = [];
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params: PublishDiagnosticsParams) => {
      published.set(params.uri, params.diagnostics);
    },
  );
  connection.onNotification(
    "window/logMessage",
    ({ message }: { message: string }) => void errors.push(message),
  );
  connection.onRequest("workspace/configuration", () => [settings.advice]);
  connection.listen();
  onTestFinished(() => expect(errors).toEqual([]));

  const uriOf = (path: string) => pathToFileURL(join(folder, path)).href;
  await expect(connection.sendRequest("textDocument/hover", {})).rejects.toMatchObject({
    code: -32002,
  });
  const { capabilities } = await connection.sendRequest<InitializeResult>("initialize", {
    processId: null,
    rootUri: uriOf(""),
    ...abilities,
  });
  await connection.sendNotification("initialized", {});

  const text = (path: string) => documents.get(path)!.getText();
  const placeOf = (path: string, part: string, shift = 0) =>
    documents.get(path)!.positionAt(text(path).indexOf(part) + shift);
  const ask = <Result>(method: string, path: string, params = {}) =>
    connection.sendRequest<Result>(`textDocument/${method}`, {
      textDocument: { uri: uriOf(path) },
      ...params,
    });

  return {
    connection,
    capabilities,
    ask,
    placeOf,
    async open(path: string) {
      const textDocument = {
        uri: uriOf(path),
        languageId: "clojure",
        version: 1,
        text: readFileSync(join(folder, path), "utf8"),
      };
      documents.set(path, TextDocument.create(textDocument.uri, "clojure", 1, textDocument.text));
      await connection.sendNotification("textDocument/didOpen", { textDocument });
    },
    close: (path: string) =>
      connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(path) } }),
    async replace(path: string, old: string, now: string) {
      const range = { start: placeOf(path, old), end: placeOf(path, old, old.length) };
      const contentChanges = [{ range, text: now }];
      const { uri, version } = TextDocument.update(
        documents.get(path)!,
        contentChanges,
        documents.get(path)!.version + 1,
      );
      await connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges,
      });
    },
    async setAdvice(advice: Record<string, boolean>) {
      settings.advice = advice;
      await connection.sendNotification("workspace/didChangeConfiguration", { settings: null });
    },
    /** Each as its code and the text that it underlines. Nothing, if none were ever sent. */
    diagnostics: (path: string) =>
      published
        .get(uriOf(path))
        ?.map(({ code, range }) => `${code} ${documents.get(path)!.getText(range)}`),
    lenses: async (path: string) =>
      (await ask<CodeLens[] | null>("codeLens", path))?.map(({ command }) => command?.title),
    textAfter: (path: string, edit: WorkspaceEdit) =>
      TextDocument.applyEdits(documents.get(path)!, edit.changes![uriOf(path)]!),
    async exit() {
      await connection.sendRequest("shutdown");
      const [[status]] = await Promise.all([
        once(server, "exit"),
        connection.sendNotification("exit"),
      ]);
      return status;
    },
  };
}
