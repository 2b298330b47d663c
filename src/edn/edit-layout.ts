// Measures the layout around forms, so that edits can match it.
import { endOfLine, isBlank } from "./characters";
import { applyTextEdits, deletion, textOf } from "./edit";
import { type CollectionNode, type Document, isCollection, type Node, type Span } from "./node";
import { parse } from "./parse";
import { BRACKETS } from "./print";

export function lineEndingOf(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

function startOfLine(text: string, offset: number): number {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return start === 0 && offset > 0 && text.startsWith("\ufeff") ? 1 : start;
}

export function columnOf(text: string, offset: number): number {
  return offset - startOfLine(text, offset);
}

export function startsLine(text: string, offset: number): boolean {
  return /^[ \t,]*$/.test(text.slice(startOfLine(text, offset), offset));
}

/** The blanks that put another line's text right below `offset`. */
export function indentOf(text: string, offset: number): string {
  return text.slice(startOfLine(text, offset), offset).replace(/[^\t]/g, " ");
}

export function lineBreaksIn(text: string, start: number, end: number): number {
  return text.slice(start, end).split("\n").length - 1;
}

export function skipBlanks(text: string, start: number): number {
  let end = start;
  while (end < text.length && isBlank(text.charCodeAt(end))) end++;
  return end;
}

export function insideStart(collection: CollectionNode): number {
  return collection.start + BRACKETS[collection.kind][0].length;
}

/** The end of a form's last token. One that is never closed may reach past it, over a comment. */
export function tokenEnd(node: Node): number {
  if (!isCollection(node) || node.closed) return node.end;
  const last = node.items.at(-1);
  return last ? tokenEnd(last) : insideStart(node);
}

/** A collection's parts: its items, or in a map each key with its value. */
export function partsIn(collection: CollectionNode): Span[] {
  const { items } = collection;
  const step = collection.kind === "map" ? 2 : 1;
  const parts: Span[] = [];
  for (let index = 0; index < items.length; index += step) {
    const first = items[index] as Node;
    parts.push({ start: first.start, end: tokenEnd(items[index + step - 1] ?? first) });
  }
  return parts;
}

/** The forms that hold the character at `offset`, outermost first. */
export function formsAround(document: Document, offset: number): Node[] {
  const path: Node[] = [];
  for (let nodes = document.forms; ;) {
    const node = nodes.find(({ start, end }) => start <= offset && offset < end);
    if (!node) return path;
    path.push(node);
    if (node.kind === "tagged") nodes = [node.value];
    else nodes = isCollection(node) ? node.items : [];
  }
}

/** The closing brackets and the comment that end the line, if nothing else follows `offset`. */
export function lineTail(
  text: string,
  offset: number,
): { readonly closers: Span; readonly comment?: Span } | undefined {
  const end = endOfLine(text, offset);
  const match = /^((?:[ \t,]*[\]})])*)[ \t,]*(;.*)?$/s.exec(text.slice(offset, end));
  if (!match) return undefined;
  const [, closers = "", comment] = match;
  return {
    closers: { start: offset, end: offset + closers.length },
    ...(comment !== undefined && { comment: { start: end - comment.length, end } }),
  };
}

/** Where a part starts together with the comment lines right above it, in the same column. */
export function startWithComments(document: Document, start: number): number {
  const { text, trivia } = document;
  const comment = trivia.findLast(({ end }) => end <= start);
  const isAttached =
    comment?.kind === "comment" &&
    skipBlanks(text, comment.end) === start &&
    lineBreaksIn(text, comment.end, start) === 1 &&
    columnOf(text, comment.start) === columnOf(text, start);
  return isAttached ? startWithComments(document, comment.start) : start;
}

/** The starts of a span's lines after the first, without empty ones and those inside a string. */
export function laterLines(document: Document, span: Span): number[] {
  const starts: number[] = [];
  for (const lineEnd of textOf(document.text, span).matchAll(/\n(?![\r\n])/g)) {
    const offset = span.start + lineEnd.index;
    if (formsAround(document, offset).at(-1)?.kind !== "string") starts.push(offset + 1);
  }
  return starts;
}

/** A span's text, with its later lines unindented as if it started in the first column. */
export function liftOut(document: Document, span: Span): string {
  const source = textOf(document.text, span);
  const indent = new RegExp(`^[ \\t]{0,${columnOf(document.text, span.start)}}`);
  const indents = laterLines(document, span).map((line) => {
    const start = line - span.start;
    return deletion(start, start + (indent.exec(source.slice(start))?.[0].length ?? 0));
  });
  return applyTextEdits(source, indents);
}

/** Indents EDN that is laid out for the first column, so that it can be inserted at `indent`. */
export function fitIn(document: Document, source: string, indent: string): string {
  if (!source.includes("\n")) return source;
  const lines = laterLines(parse(source), { start: 0, end: source.length });
  const indents = lines.map((start) => ({ start, end: start, text: indent }));
  return applyTextEdits(source, indents).replace(/\r?\n/g, lineEndingOf(document.text));
}
