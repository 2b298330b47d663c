import { type Connection, type InitializeParams, MarkupKind } from "vscode-languageserver";

/** What the editor at the other end can do. */
export interface Client {
  readonly snippets: boolean;
  readonly suggestCommand?: string;
  /** It has the `tablewright.*` commands that the lenses run. */
  readonly hasCommands: boolean;
  readonly markdownHovers: boolean;
  readonly markdownCompletions: boolean;
  /** It supports all kinds of completion or symbol, and not only those of the first protocol. */
  readonly allCompletionKinds: boolean;
  readonly allSymbolKinds: boolean;
  readonly versionsEdits: boolean;
  readonly takesActions: boolean;
  readonly preparesRenames: boolean;
  readonly coloursRanges: boolean;
  readonly resolvesEdits: boolean;
  readonly refreshesLenses: boolean;
  readonly refreshesHints: boolean;
  readonly nestsSymbols: boolean;
  readonly hasSettings: boolean;
  readonly hasFolders: boolean;
}

export function clientOf({ capabilities, initializationOptions }: InitializeParams): Client {
  const { textDocument, workspace } = capabilities;
  const suggestCommand: unknown = initializationOptions?.suggestCommand;
  const { codeAction, completion, documentSymbol, hover } = textDocument ?? {};
  const hasMarkdown = (formats: readonly MarkupKind[] = []): boolean =>
    formats.includes(MarkupKind.Markdown);
  return {
    snippets: completion?.completionItem?.snippetSupport === true,
    suggestCommand: typeof suggestCommand === "string" ? suggestCommand : undefined,
    hasCommands: initializationOptions?.commands === true,
    markdownHovers: hasMarkdown(hover?.contentFormat),
    markdownCompletions: hasMarkdown(completion?.completionItem?.documentationFormat),
    allCompletionKinds: Boolean(completion?.completionItemKind?.valueSet),
    allSymbolKinds: Boolean(
      documentSymbol?.symbolKind?.valueSet ?? workspace?.symbol?.symbolKind?.valueSet,
    ),
    versionsEdits: workspace?.workspaceEdit?.documentChanges === true,
    takesActions: Boolean(codeAction?.codeActionLiteralSupport),
    preparesRenames: textDocument?.rename?.prepareSupport === true,
    coloursRanges: Boolean(textDocument?.semanticTokens?.requests?.range),
    resolvesEdits:
      codeAction?.dataSupport === true &&
      codeAction.resolveSupport?.properties.includes("edit") === true,
    refreshesLenses: workspace?.codeLens?.refreshSupport === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    nestsSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    hasSettings: workspace?.configuration === true,
    hasFolders: workspace?.workspaceFolders === true,
  };
}

/** The advice rules that the editor's own settings switch off for a file. */
export async function adviceSwitchedOff(connection: Connection, uri: string): Promise<string[]> {
  const switches: unknown = await connection.workspace
    .getConfiguration({ scopeUri: uri, section: "tablewright.advice" })
    .catch(() => undefined);
  return rulesSwitchedOff(switches);
}

export function rulesSwitchedOff(switches: unknown): string[] {
  return Object.entries(switches ?? {}).flatMap(([rule, isOn]) => (isOn === false ? [rule] : []));
}
