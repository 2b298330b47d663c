import type { SelectionRange } from "vscode-languageserver";
import { isCollection, type Node, type Span } from "../../edn/node";
import type { Analysis } from "../analysis";
import { covers, rangeOf } from "../ranges";

/** Grows from the word to its form, its `key value` entry, and so outward to the file. */
export function selectionRange({ source, file }: Analysis, offset: number): SelectionRange {
  const whole = { start: 0, end: file.document.text.length };
  let selection: SelectionRange = { range: rangeOf(source, whole) };
  let outer: Span = whole;
  for (const span of spansAround(file.document.forms, false, offset)) {
    if (span.start === outer.start && span.end === outer.end) continue;
    selection = { range: rangeOf(source, span), parent: selection };
    outer = span;
  }
  return selection;
}

function spansAround(items: readonly Node[], inMap: boolean, offset: number): Span[] {
  const index = items.findLastIndex((item) => covers(item, offset));
  const item = items[index];
  if (!item) return [];
  const key = items[index - (index % 2)] ?? item;
  const value = items[index - (index % 2) + 1] ?? item;
  const entry = inMap ? [{ start: key.start, end: value.end }] : [];
  return [...entry, item, ...spansWithin(item, offset)];
}

function spansWithin(node: Node, offset: number): Span[] {
  if (isCollection(node)) return spansAround(node.items, node.kind === "map", offset);
  if (node.kind === "tagged") return spansAround([node.value], false, offset);
  const content = { start: node.start + 1, end: node.kind === "string" ? node.end - 1 : node.end };
  return (node.kind === "string" || node.kind === "keyword") && covers(content, offset)
    ? [content]
    : [];
}
