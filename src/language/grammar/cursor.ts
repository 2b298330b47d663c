import { type CollectionNode, type Document, isCollection, type Node } from "../../edn/node";
import { covers } from "../ranges";

/** A collection around the cursor, and the item that the cursor is in or would become. */
export interface Ancestor {
  readonly collection: CollectionNode;
  readonly index: number;
}

/** Where an offset is in the tree. */
export interface Cursor {
  /** From the outermost collection inward. */
  readonly path: readonly Ancestor[];
  /** The keyword, string or other single word under the cursor. */
  readonly word: Node | undefined;
}

export function cursorAt(document: Document, offset: number): Cursor {
  const path: Ancestor[] = [];
  let item = document.forms.findLast((form) => holds(document, form, offset));
  while (isCollection(item)) {
    const { items } = item;
    const index = items.findLastIndex((candidate) => candidate.start <= offset);
    const at = [index, index - 1].find((position) => holds(document, items[position], offset));
    const itemsBefore = items.findLastIndex(({ start }) => start < offset) + 1;
    path.push({ collection: item, index: at ?? itemsBefore });
    item = at === undefined ? undefined : items[at];
  }
  return { path, word: item };
}

function holds(document: Document, node: Node | undefined, offset: number): boolean {
  if (!node) return false;
  if (!isCollection(node)) return covers(node, offset);
  if (offset <= node.start) return false;
  if (node.closed) return offset < node.end;
  // An unclosed collection also covers the blanks after it, where the user may be typing.
  return offset <= node.end || /^[ \t]*$/.test(document.text.slice(node.end, offset));
}

export function isInComment({ trivia }: Document, offset: number): boolean {
  return trivia.some((span) => span.start < offset && offset <= span.end);
}

/**
 * The key whose value belongs at `index` of a map, or nothing where a key belongs. A key that has
 * no value yet does not turn all later keys into values.
 */
export function keyBefore({ items }: CollectionNode, index: number): Node | undefined {
  // A collection is always a value, so the counting of pairs can start behind the last one.
  let first = index;
  while (first > 0 && !isCollection(items[first - 1])) first--;
  const isValue = (index - first) % 2 === 1 || (isCollection(items[index]) && index > first);
  return isValue ? items[index - 1] : undefined;
}
