// Puts forms into a collection, laid out as their neighbours are. `source` is EDN text; where it
// has several lines, they are indented for a start in the first column.
import { endOfLine } from "./characters";
import { contains, deletion, insertion, replacement, textOf } from "./edit";
import {
  columnOf,
  fitIn,
  indentOf,
  insideStart,
  lineBreaksIn,
  lineEndingOf,
  lineTail,
  partsIn,
  skipBlanks,
  startsLine,
  startWithComments,
  tokenEnd,
} from "./edit-layout";
import {
  type CollectionNode,
  type Document,
  isCollection,
  type Node,
  type Span,
  type TextEdit,
} from "./node";
import { LINE_WIDTH } from "./print";

/** The gap between items, for a collection that has too few items to show its own style. */
export type Spacing = "space" | "line" | "blank-line";

export function replaceNode(document: Document, node: Node, source: string): TextEdit[] {
  const text = fitIn(document, source, indentOf(document.text, node.start));
  return [replacement({ start: node.start, end: tokenEnd(node) }, text)];
}

/** In a map, `index` counts entries and `source` is a key with its value. */
export function insertItem(
  document: Document,
  collection: CollectionNode,
  index: number,
  source: string,
  spacing: Spacing = "space",
): TextEdit[] {
  const { text } = document;
  const parts = partsIn(collection);
  const position = Math.min(index, parts.length);
  const neighbour = parts[Math.max(position - 1, 0)];
  if (!neighbour) return insertOnly(document, collection, source);

  const style = styleNear(text, parts, position) ?? { spacing, comma: "" };
  const width = columnOf(text, endOfLine(text, neighbour.end)) + source.length + 1;
  const fits = width <= LINE_WIDTH && !source.includes("\n");
  if (style.spacing === "space" && fits) {
    return position === 0
      ? [insertion(neighbour.start, `${source}${style.comma} `)]
      : [insertion(neighbour.end, `${style.comma} ${source}`)];
  }

  const leader = parts
    .slice(0, Math.max(position, 1))
    .findLast(({ start }, at) => at === 0 || startsLine(text, start));
  const indent = indentOf(text, (leader ?? neighbour).start);
  const gap = lineEndingOf(text).repeat(style.spacing === "blank-line" ? 2 : 1) + indent;
  const fitted = fitIn(document, source, indent);
  if (position === 0) {
    return [insertion(startWithComments(document, neighbour.start), fitted + style.comma + gap)];
  }
  // A comment at the end of the neighbour's line stays on that line.
  const tail = lineTail(text, neighbour.end);
  if (!tail?.comment) return [insertion(neighbour.end, style.comma + gap + fitted)];
  const closers = textOf(text, tail.closers);
  return [
    ...(closers ? [deletion(tail.closers.start, tail.closers.end)] : []),
    insertion(tail.comment.end, gap + fitted + closers),
  ];
}

export function appendItem(
  document: Document,
  collection: CollectionNode,
  source: string,
  spacing?: Spacing,
): TextEdit[] {
  // Text after a half-typed item would be read as part of it, so insert before that item.
  const { kind, items, closed } = collection;
  const last = items.at(-1);
  let index = partsIn(collection).length;
  if (kind === "map" && (!closed || items.length % 2 === 1)) index = 0;
  else if (isCollection(last) && !last.closed) index--;
  return insertItem(document, collection, index, source, spacing);
}

/** The keyword `name` where it is a key of `map`. In the map, `_` may stand for `-`. */
export function keyIn(map: Node | undefined, name: string): Node | undefined {
  if (map?.kind !== "map") return undefined;
  const spelled = name.replaceAll("_", "-");
  return map.items.find(
    (item, index) =>
      index % 2 === 0 && item.kind === "keyword" && item.name.replaceAll("_", "-") === spelled,
  );
}

export function valueIn(map: Node | undefined, name: string): Node | undefined {
  const key = keyIn(map, name);
  return key && isCollection(map) ? map.items[map.items.indexOf(key) + 1] : undefined;
}

/** A key with its value, as `source` for `insertItem`. */
export function entrySource(document: Document, key: string, source: string): string {
  return `:${key} ${fitIn(document, source, " ".repeat(key.length + 2))}`;
}

/** Replaces the value under the keyword `key`, or adds the entry last. */
export function setEntry(
  document: Document,
  map: CollectionNode,
  key: string,
  source: string,
  spacing?: Spacing,
): TextEdit[] {
  const keyNode = keyIn(map, key);
  if (!keyNode) return appendItem(document, map, entrySource(document, key, source), spacing);
  const value = valueIn(map, key);
  if (value) return replaceNode(document, value, source);
  const indent = `${indentOf(document.text, keyNode.end)} `;
  return [insertion(keyNode.end, ` ${fitIn(document, source, indent)}`)];
}

function insertOnly(document: Document, collection: CollectionNode, source: string): TextEdit[] {
  const { text } = document;
  const last = document.trivia.findLast((trivia) => contains(collection, trivia));
  const indent = indentOf(text, last?.start ?? insideStart(collection));
  const fitted = fitIn(document, source, indent);
  return last
    ? [insertion(last.end, lineEndingOf(text) + indent + fitted)]
    : [insertion(insideStart(collection), fitted)];
}

/** The gap and the comma between the two parts nearest to `index`. */
function styleNear(
  text: string,
  parts: readonly Span[],
  index: number,
): { readonly spacing: Spacing; readonly comma: string } | undefined {
  const second = Math.min(Math.max(index, 1), parts.length - 1);
  const [left, right] = [parts[second - 1], parts[second]];
  if (!left || !right) {
    return parts[0] && startsLine(text, parts[0].start)
      ? { spacing: "line", comma: "" }
      : undefined;
  }
  const comma = text.slice(left.end, skipBlanks(text, left.end)).startsWith(",") ? "," : "";
  if (lineBreaksIn(text, left.end, right.start) === 0) return { spacing: "space", comma };
  // An occasional blank line separates groups. It is the style only if most gaps have one.
  const spaced = parts.filter((part, at) =>
    /\n[ \t\r]*\n/.test(text.slice(part.end, parts[at + 1]?.start ?? part.end)),
  );
  return { spacing: spaced.length * 2 > parts.length - 1 ? "blank-line" : "line", comma };
}
