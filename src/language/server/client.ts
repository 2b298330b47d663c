import type { Connection, InitializeParams } from "vscode-languageserver";

/** What the editor at the other end can do. */
export interface Client {
  readonly snippets: boolean;
  readonly suggestCommand?: string;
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
  return {
    snippets: textDocument?.completion?.completionItem?.snippetSupport === true,
    suggestCommand: typeof suggestCommand === "string" ? suggestCommand : undefined,
    resolvesEdits: textDocument?.codeAction?.resolveSupport?.properties.includes("edit") === true,
    refreshesLenses: workspace?.codeLens?.refreshSupport === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    nestsSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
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
