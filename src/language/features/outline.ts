import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isCollection, type Span, valueAt } from "../../edn/node";
import { printFlat } from "../../edn/print";
import type { Address } from "../../models/model-edit";
import type { Declaration } from "../../models/models-file";
import { extentOf } from "../../models/source-map/narrowing";
import { toKeyword } from "../../schema/names";
import type { Analysis } from "../analysis";
import { locationOf, rangeOf } from "../ranges";
import { hasInOrder, searchable } from "../search";

const SYMBOL_KINDS: Readonly<Partial<Record<Address["kind"], SymbolKind>>> = {
  model: SymbolKind.Struct,
  type: SymbolKind.Enum,
  sequence: SymbolKind.Number,
  function: SymbolKind.Function,
  server: SymbolKind.Module,
  field: SymbolKind.Field,
  index: SymbolKind.Key,
  constraint: SymbolKind.Operator,
  trigger: SymbolKind.Event,
};

/** An editor narrows the list further as the user types, and cannot show more than this. */
const MOST_WORKSPACE_SYMBOLS = 1000;

function named({ file }: Analysis): Declaration[] {
  return file.declarations.filter(({ nameNode }) => nameNode.name !== "");
}

export function outline(analysis: Analysis): DocumentSymbol[] {
  const symbols: DocumentSymbol[] = [];
  let model: { readonly extent: Span; readonly children: DocumentSymbol[] } | undefined;
  const inTextOrder = named(analysis).sort((a, b) => a.nameNode.start - b.nameNode.start);
  for (const declaration of inTextOrder) {
    const extent = extentOf(declaration);
    const children: DocumentSymbol[] = [];
    (model && extent.end <= model.extent.end ? model.children : symbols).push({
      name: declaration.nameNode.name,
      detail: detailOf(declaration),
      kind: SYMBOL_KINDS[declaration.address.kind] ?? SymbolKind.Object,
      range: rangeOf(analysis.source, extent),
      selectionRange: rangeOf(analysis.source, declaration.nameNode),
      children,
    });
    if (declaration.address.kind === "model") model = { extent, children };
  }
  return symbols;
}

function detailOf({ address, form }: Declaration): string {
  if (address.kind === "model") return valueAt(form, "view") ? "view" : "";
  const kind = isCollection(form) ? form.items[1] : undefined;
  return kind && kind.kind !== "map" ? printFlat(kind) : "";
}

/** Finds `book/author-id` by any letters of it in order, such as `bookauth`. */
export function workspaceSymbols(
  analyses: readonly Analysis[],
  query: string,
): SymbolInformation[] {
  const wanted = searchable(query);
  const found = analyses.flatMap((analysis) =>
    named(analysis).flatMap((declaration) => {
      const rank = rankOf(declaration.address, wanted);
      return rank === undefined ? [] : [{ rank, declaration, source: analysis.source }];
    }),
  );
  return found
    .sort((left, right) => left.rank - right.rank)
    .slice(0, MOST_WORKSPACE_SYMBOLS)
    .map(({ source, declaration }) => flatSymbol(source, declaration));
}

/** For an editor that cannot nest symbols. */
export function flatOutline(analysis: Analysis): SymbolInformation[] {
  return named(analysis).map((declaration) => flatSymbol(analysis.source, declaration));
}

function flatSymbol(source: TextDocument, { address, nameNode }: Declaration): SymbolInformation {
  return {
    name: nameNode.name,
    kind: SYMBOL_KINDS[address.kind] ?? SymbolKind.Object,
    location: locationOf(source, nameNode),
    ...("model" in address && { containerName: toKeyword(address.model) }),
  };
}

function rankOf(address: Address, wanted: string): number | undefined {
  const name = searchable(address.name);
  const isMember = "model" in address;
  if (name === wanted) return isMember ? 1 : 0;
  if (name.includes(wanted)) return isMember ? 3 : 2;
  return hasInOrder(isMember ? searchable(address.model) + name : name, wanted) ? 4 : undefined;
}
