// Parses a new version of a large map by reading only the entries that an edit touched.
import { contains } from "./edit";
import {
  type CollectionNode,
  type Document,
  isCollection,
  type Node,
  type Problem,
  type Span,
} from "./node";
import { parse } from "./parse";

/** Texts are compared in blocks of this length, which is far quicker than by character. */
const BLOCK = 4096;

/** Below this length a broken text is read whole, which costs a few milliseconds. */
const LARGE = 50_000;

/**
 * Gives what `parse(text)` gives. `previous` is any earlier document. Only in a large text that is
 * broken can the two differ: the guess at what was meant then stays within the edited entries.
 */
export function reparse(previous: Document | undefined, text: string): Document {
  return (previous && splice(previous, text)) ?? parse(text);
}

function splice(previous: Document, text: string): Document | undefined {
  const [root, ...others] = previous.forms;
  if (root?.kind !== "map" || others.length > 0 || previous.problems.length > 0) return undefined;
  if (text === previous.text) return previous;
  const edit = changedSpan(previous.text, text);
  const growth = text.length - previous.text.length;

  // The piece runs from an untouched value before the edit to one after it, or else to the end of
  // the text on that side. If those two read as they did, so does all beyond them.
  const { items } = root;
  const first = items.findLastIndex((item) => item.end <= edit.start && isCollection(item));
  const last = items.findIndex((item) => item.start >= edit.end && isCollection(item));
  const [head, tail] = [items[first], items[last]];
  if (!head && !tail) return undefined;
  const start = head?.start ?? 0;
  const end = tail?.end ?? previous.text.length;
  // Recovery goes by indentation, so the piece keeps its columns.
  const opening = head ? "{".padEnd(start - text.lastIndexOf("\n", start) - 1) : "";
  const shift = start - opening.length;
  // A copy, since the names cut from a text keep all of it in memory.
  const piece = parse(
    structuredClone(opening + text.slice(start, end + growth) + (tail ? "}" : "")),
  );

  const [map, ...strays] = piece.forms;
  if (map?.kind !== "map" || strays.length > 0) return undefined;
  const inner = {
    start: head ? head.end - shift : 0,
    end: tail ? tail.start + growth - shift : piece.text.length,
  };
  const final = map.items.at(-1);
  const keepsTail = !tail || (final?.start === inner.end && final.end === piece.text.length - 1);
  const isLocal = (problem: Problem): boolean => text.length >= LARGE && contains(inner, problem);
  if (!keepsTail || !piece.problems.every(isLocal)) return undefined;

  const spliced = [
    ...(head ? items.slice(0, first) : []),
    ...map.items.map((item) => moved(item, shift)),
    ...(tail ? items.slice(last + 1).map((item) => movedLazily(item, growth)) : []),
  ];
  const span = {
    start: head ? root.start : map.start,
    end: tail ? root.end + growth : map.end + shift,
  };
  const trivia = [
    ...previous.trivia.filter((own) => own.start < start),
    ...piece.trivia.map((own) => movedSpan(own, shift)),
    ...previous.trivia.filter((own) => own.start >= end).map((own) => movedSpan(own, growth)),
  ];
  const problems = piece.problems.map((problem) => movedProblem(problem, shift));
  return { text, forms: [{ ...map, ...span, items: spliced }], trivia, problems };
}

function movedProblem(problem: Problem, by: number): Problem {
  const { fix } = problem;
  return {
    ...movedSpan(problem, by),
    ...(fix && { fix: { ...fix, edits: fix.edits.map((edit) => movedSpan(edit, by)) } }),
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
  // Every key after an edit passes here, and spreading objects of many shapes is slow.
  if (node.kind === "keyword")
    return { kind: "keyword", name: node.name, start: node.start + by, end: node.end + by };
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

/** Shifts a node lazily, since most entries after an edit are not read before the next edit. */
function movedLazily(node: Node, by: number): Node {
  if (by === 0) return node;
  return isCollection(node) ? new MovedCollection(node, by) : moved(node, by);
}

/** A class, since a getter in an object literal costs several times as much to make. */
class MovedCollection implements CollectionNode {
  readonly kind: CollectionNode["kind"];
  readonly closed: boolean;
  readonly start: number;
  readonly end: number;
  declare readonly items: readonly Node[];
  readonly #original: CollectionNode;
  #items: readonly Node[] | undefined;

  /** An own property, so that spreading and comparing see it as on any other node. */
  static readonly #ITEMS: PropertyDescriptor = {
    enumerable: true,
    get(this: MovedCollection): readonly Node[] {
      const by = this.start - this.#original.start;
      return (this.#items ??= this.#original.items.map((item) => moved(item, by)));
    },
  };

  constructor(node: CollectionNode, by: number) {
    this.kind = node.kind;
    this.closed = node.closed;
    this.start = node.start + by;
    this.end = node.end + by;
    this.#original = #original in node ? node.#original : node;
    Object.defineProperty(this, "items", MovedCollection.#ITEMS);
  }
}
