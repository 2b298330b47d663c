// Parses a new version of a large map by reading only the entries that an edit touched.
import { type CollectionNode, type Document, isCollection, type Node, type Span } from "./node";
import { parse } from "./parse";

/** Texts are compared in blocks of this length, which is far quicker than by character. */
const BLOCK = 4096;

/** Gives what `parse(text)` gives. `previous` is any earlier document. */
export function reparse(previous: Document | undefined, text: string): Document {
  return (previous && splice(previous, text)) ?? parse(text);
}

function splice(previous: Document, text: string): Document | undefined {
  const [root, ...others] = previous.forms;
  if (!isCollection(root) || others.length > 0 || previous.problems.length > 0) return undefined;
  if (text === previous.text) return previous;
  const edit = changedSpan(previous.text, text);
  const growth = text.length - previous.text.length;

  // Between two brackets that the edit left alone, text reads the same with or without the rest.
  const { items } = root;
  const first = items.findLastIndex((item) => item.start < edit.start && isCollection(item));
  const last = items.findIndex((item) => item.end > edit.end && isCollection(item));
  const [start, end] = [items[first]?.start, items[last]?.end];
  if (start === undefined || end === undefined) return undefined;
  // A copy, since the names cut from a text keep all of it in memory.
  const piece = parse(structuredClone(text.slice(start, end + growth)));
  const final = piece.forms.at(-1);
  const isWhole =
    piece.forms[0]?.start === 0 && isCollection(final) && final.end === piece.text.length;
  if (!isWhole || piece.problems.length > 0) return undefined;

  const spliced = [
    ...items.slice(0, first),
    ...piece.forms.map((form) => moved(form, start)),
    ...items.slice(last + 1).map((item) => movedLazily(item, growth)),
  ];
  const trivia = [
    ...previous.trivia.filter((own) => own.start < start),
    ...piece.trivia.map((own) => movedSpan(own, start)),
    ...previous.trivia.filter((own) => own.start >= end).map((own) => movedSpan(own, growth)),
  ];
  return {
    text,
    forms: [{ ...root, items: spliced, end: root.end + growth }],
    trivia,
    problems: [],
  };
}

/** The part of `before` that differs. */
function changedSpan(before: string, after: string): Span {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let tail = 0;
  for (const step of [BLOCK, 1]) {
    while (
      start + step <= shorter &&
      before.slice(start, start + step) === after.slice(start, start + step)
    )
      start += step;
  }
  const ending = (text: string, step: number): string =>
    text.slice(text.length - tail - step, text.length - tail);
  for (const step of [BLOCK, 1]) {
    while (start + tail + step <= shorter && ending(before, step) === ending(after, step))
      tail += step;
  }
  return { start, end: before.length - tail };
}

function movedSpan<Item extends Span>(item: Item, by: number): Item {
  return { ...item, start: item.start + by, end: item.end + by };
}

function moved(node: Node, by: number): Node {
  if (node.kind === "tagged") return { ...movedSpan(node, by), value: moved(node.value, by) };
  if (!isCollection(node)) return movedSpan(node, by);
  const { kind, items, closed, start, end } = node;
  return {
    kind,
    items: items.map((item) => moved(item, by)),
    closed,
    start: start + by,
    end: end + by,
  };
}

/** For each collection that was moved lazily, the one whose items it has yet to move. */
const originals = new WeakMap<Node, CollectionNode>();

/** Most entries after an edit are never looked into before the next one. */
function movedLazily(node: Node, by: number): Node {
  if (by === 0) return node;
  if (!isCollection(node)) return moved(node, by);
  const lazy = lazyCopy(originals.get(node) ?? node, node.start + by);
  originals.set(lazy, originals.get(node) ?? node);
  return lazy;
}

function lazyCopy(original: CollectionNode, start: number): CollectionNode {
  const by = start - original.start;
  let items: readonly Node[] | undefined;
  return {
    kind: original.kind,
    closed: original.closed,
    start,
    end: original.end + by,
    get items() {
      return (items ??= original.items.map((item) => moved(item, by)));
    },
  };
}
