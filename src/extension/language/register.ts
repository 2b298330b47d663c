// Runs the language server for the files of the workspace's projects. They are selected by path,
// so that other .edn and .sql files, and the extensions that serve them, are left alone.
import * as vscode from "vscode";
import type { DocumentFilter, LanguageClient } from "vscode-languageclient/node";
import type { Project } from "../../project/project";
import type { Services } from "../services";
import { log } from "../ui/log";
import type { Selectors } from "./client";

export function registerLanguageServer({ context, projects }: Services): void {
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
        client = undefined;
        if (all.length === 0) return;
        const { createClient } = await import("./client");
        client = createClient(context.asAbsolutePath("dist/server.js"), selectors, log());
        await client.start();
      })
      .catch((error: Error) => log().error(error));
  };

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
