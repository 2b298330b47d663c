// The features answer in the protocol's latest version. These adapt an answer to the client.
import {
  CompletionItemKind,
  type CompletionList,
  type DocumentSymbol,
  type Hover,
  MarkupContent,
  MarkupKind,
  type SymbolInformation,
  SymbolKind,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Client } from "./client";

function plain({ value }: MarkupContent): MarkupContent {
  return { kind: MarkupKind.PlainText, value: value.replace(/^`{3,}\w*\n|\n`{3,}$/gm, "") };
}

export function fitHover(client: Client, hover: Hover | null): Hover | null {
  if (client.markdownHovers || !hover || !MarkupContent.is(hover.contents)) return hover;
  return { ...hover, contents: plain(hover.contents) };
}

export function fitCompletion(client: Client, list: CompletionList): CompletionList {
  if (client.markdownCompletions && client.allCompletionKinds) return list;
  const items = list.items.map(({ kind = CompletionItemKind.Value, documentation, ...item }) => ({
    ...item,
    kind:
      client.allCompletionKinds || kind <= CompletionItemKind.Reference
        ? kind
        : CompletionItemKind.Value,
    documentation:
      client.markdownCompletions || !MarkupContent.is(documentation)
        ? documentation
        : plain(documentation).value,
  }));
  return { ...list, items };
}

export function fitSymbols<Item extends DocumentSymbol | SymbolInformation>(
  client: Client,
  symbols: Item[],
): Item[] {
  if (client.allSymbolKinds) return symbols;
  return symbols.map((symbol) => {
    const usual = symbol.kind === SymbolKind.Struct ? SymbolKind.Class : SymbolKind.Property;
    return {
      ...symbol,
      kind: symbol.kind <= SymbolKind.Array ? symbol.kind : usual,
      ...("children" in symbol && { children: fitSymbols(client, symbol.children ?? []) }),
    };
  });
}

/** With its version, an edit is refused by the editor if the text has changed since. */
export function fitEdit(
  client: Client,
  { uri, version }: TextDocument,
  edit: WorkspaceEdit,
): WorkspaceEdit {
  const edits = edit.changes?.[uri];
  return client.versionsEdits && edits
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : edit;
}
