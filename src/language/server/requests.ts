// Hands each request to its feature. A file that is not a project's gets no answer.
import {
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { EVERYWHERE } from "../../models/source-map/narrowing";
import type { Schema } from "../../schema/schema";
import type { Analysis } from "../analysis";
import { editOf, type LazyAction, quickFixes, refactorings } from "../features/code-actions";
import { migrationLenses, modelsLenses } from "../features/code-lenses";
import { completion } from "../features/completion";
import { foldingRanges } from "../features/folding";
import { formatting } from "../features/formatting";
import { hover } from "../features/hover";
import { inlayHints } from "../features/inlay-hints";
import { definition, highlights, references } from "../features/navigation";
import { flatOutline, outline, workspaceSymbols } from "../features/outline";
import { prepareRename, rename } from "../features/rename";
import { selectionRange } from "../features/selection";
import { semanticTokens } from "../features/semantic-tokens";
import { spanOf } from "../ranges";
import { UserError } from "../refusal";
import type { Client } from "./client";
import { fitCompletion, fitEdit, fitHover, fitSymbols } from "./fit";
import { migrationKindOf, modelsStatusOf, problemsOf } from "./problems";
import type { Reporter } from "./reporter";
import type { DiskWatch } from "./watch-disk";
import type { Workspace } from "./workspace";

export interface LspServer {
  readonly connection: Connection;
  readonly client: Client;
  readonly workspace: Workspace;
  readonly disk: DiskWatch;
  readonly isShutDown: () => boolean;
}

type About = { readonly textDocument: TextDocumentIdentifier };
type Handler<Params, Result> = (params: Params, token: CancellationToken) => Result;

export function answerRequests(server: LspServer, reporter: Reporter): void {
  const { connection, client, workspace } = server;
  const inModels = <Params extends About, Result>(
    feature: (analysis: Analysis, params: Params) => Result,
  ): Handler<Params, Result | null> =>
    guarded(server, (params) => {
      const file = workspace.projectFile(params.textDocument.uri);
      return file?.role === "models" ? feature(file.open.read(), params) : null;
    });
  const atCursor = <Params extends TextDocumentPositionParams, Result>(
    feature: (analysis: Analysis, offset: number, params: Params) => Result,
  ): Handler<Params, Result | null> =>
    inModels((analysis, params: Params) =>
      feature(analysis, analysis.source.offsetAt(params.position), params),
    );

  connection.onCompletion(
    atCursor((analysis, offset) => {
      const options = { ...client, migrated: () => migratedOf(server, analysis) };
      const list = fitCompletion(client, completion(analysis, offset, options));
      reporter.letAnswerPass(analysis.source.uri);
      return list;
    }),
  );
  connection.onHover(atCursor((analysis, offset) => fitHover(client, hover(analysis, offset))));
  connection.onDefinition(atCursor(definition));
  connection.onReferences(
    atCursor((analysis, offset, { context }) =>
      references(analysis, offset, context.includeDeclaration),
    ),
  );
  connection.onDocumentHighlight(atCursor(highlights));
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(
    atCursor((analysis, offset, { newName }) =>
      fitEdit(
        client,
        analysis.source,
        rename(analysis, offset, newName, migratedOf(server, analysis)),
      ),
    ),
  );
  connection.onDocumentSymbol(
    inModels((analysis) =>
      client.nestsSymbols
        ? fitSymbols(client, outline(analysis))
        : fitSymbols(client, flatOutline(analysis)),
    ),
  );
  connection.onWorkspaceSymbol(
    guarded(server, ({ query }) =>
      fitSymbols(client, workspaceSymbols(workspace.allModels(), query)),
    ),
  );
  connection.onFoldingRanges(inModels(foldingRanges));
  connection.onSelectionRanges(
    inModels((analysis, { positions }) =>
      positions.map((position) => selectionRange(analysis, analysis.source.offsetAt(position))),
    ),
  );
  connection.onDocumentFormatting(inModels((analysis) => formatting(analysis)));
  connection.onDocumentRangeFormatting(
    inModels((analysis, { range }) => formatting(analysis, spanOf(analysis.source, range))),
  );
  connection.languages.inlayHint.on(
    inModels((analysis, { range }) => inlayHints(analysis, spanOf(analysis.source, range))),
  );
  connection.languages.semanticTokens.onRange(
    inModels((analysis, { range }) => semanticTokens(analysis, spanOf(analysis.source, range))),
  );
  connection.languages.semanticTokens.on(
    (params, token) =>
      inModels((analysis) => semanticTokens(analysis, EVERYWHERE))(params, token) ?? { data: [] },
  );
  connection.onCodeAction(guarded(server, (params) => codeActions(server, params)));
  connection.onCodeActionResolve(guarded(server, (action) => resolved(server, action)));
  connection.onCodeLens(
    guarded(server, ({ textDocument: { uri } }) => {
      const file = workspace.projectFile(uri);
      if (file?.role === "models")
        return modelsLenses(uri, modelsStatusOf(workspace, file), client.hasCommands);
      const isMigration = file?.role === "migration" && migrationKindOf(file.open);
      return isMigration && client.hasCommands ? migrationLenses(uri) : null;
    }),
  );
}

/** Rejects a request that is cancelled or late, and turns a `UserError` into the protocol's error. */
function guarded<Params, Result>(
  server: LspServer,
  work: (params: Params) => Result,
): Handler<Params, Result> {
  return (params, token) => {
    if (server.isShutDown())
      throw new ResponseError(ErrorCodes.InvalidRequest, "The server is shut down.");
    if (token.isCancellationRequested)
      throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    try {
      return work(params);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    }
  };
}

/** Checks the disk first, since a hint that is based on removed migrations would lose data. */
function migratedOf({ workspace, disk }: LspServer, { source }: Analysis): Schema | undefined {
  disk.look();
  const project = workspace.projectFile(source.uri)?.project;
  return project && workspace.migrated(project).schema;
}

async function codeActions(
  server: LspServer,
  { textDocument, range, context: { only } }: CodeActionParams,
): Promise<CodeAction[] | null> {
  const file = server.workspace.projectFile(textDocument.uri);
  if (!file) return null;
  const { open, role } = file;
  const problems = await problemsOf(server.workspace, file);
  const span = spanOf(open.source, range);
  const actions = [
    ...quickFixes(open.source, problems, span).map((fix) => ({
      ...fix,
      edit: fix.edit && fitEdit(server.client, open.source, fix.edit),
    })),
    ...(role === "models" ? refactorings(open.read(), span.start) : []),
  ].filter(({ kind }) => only?.some((wanted) => kind?.startsWith(wanted)) ?? true);
  if (server.client.resolvesEdits) return actions;
  return actions.flatMap((action) => {
    try {
      return resolved(server, action);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [];
    }
  });
}

function resolved(server: LspServer, action: LazyAction): CodeAction {
  const { data } = action;
  const analysis = data && server.workspace.openFile(data.uri)?.read();
  if (!analysis) return action;
  const edit = editOf(analysis, data.edit, migratedOf(server, analysis));
  return { ...action, edit: fitEdit(server.client, analysis.source, edit) };
}
