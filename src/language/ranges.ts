// The features use offsets, and the protocol uses lines and characters.
import type * as lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span, TextEdit } from "../edn/node";

export function rangeOf(source: TextDocument, span: Span): lsp.Range {
  return { start: source.positionAt(span.start), end: source.positionAt(span.end) };
}

export function spanOf(source: TextDocument, range: lsp.Range): Span {
  return { start: source.offsetAt(range.start), end: source.offsetAt(range.end) };
}

export function locationOf(source: TextDocument, span: Span): lsp.Location {
  return { uri: source.uri, range: rangeOf(source, span) };
}

export function protocolEdits(source: TextDocument, edits: readonly TextEdit[]): lsp.TextEdit[] {
  return edits.map((edit) => ({ range: rangeOf(source, edit), newText: edit.text }));
}

export function workspaceEdit(source: TextDocument, edits: readonly TextEdit[]): lsp.WorkspaceEdit {
  return { changes: { [source.uri]: protocolEdits(source, edits) } };
}

/** A cursor just behind a word is still on it. */
export function covers(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}
