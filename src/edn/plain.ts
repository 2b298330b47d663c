// Most of a large file is plain: vectors and maps of ordinary atoms, with no comment and no mistake.
// One pattern proves that of a form, many times faster than its tree is built. So a plain form is
// opened only when its items are asked for, and a reader may know it by its text instead.
import type { CollectionNode, Node } from "./node";

/** A plain form holds collections to this depth, itself included. */
export const PLAIN_DEPTH = 8;
/** Bounds the memory that the pattern needs. */
const PLAIN_LENGTH = 50_000;

const BLANK = String.raw`[ \t\r\n,]`;
const ATOM = [
  /:[\w./*+<>=|-]+/,
  /true|false|nil/,
  /-?(?:0|[1-9]\d*)(?:\.\d+)?/,
  /"[^"\\\r\n\0\ud800-\udfff]*"/,
]
  .map(({ source }) => source)
  .join("|");

function collectionPattern(depth: number): string {
  const item = depth > 1 ? `${ATOM}|${collectionPattern(depth - 1)}` : ATOM;
  const items = String.raw`${BLANK}*(?:(?:${item})(?:${BLANK}+|(?=[\]}])))*`;
  // One branch for each kind of bracket would double the pattern at each depth. Instead the closer
  // is followed by the other kind's opener, which fits only if that group matched nothing.
  const opener = String.raw`(?:(?<vector${depth}>\[)|(?<map${depth}>\{))`;
  const closer = String.raw`[\]}](?<=\]\k<map${depth}>|\}\k<vector${depth}>)`;
  return opener + items + closer;
}

/** Finds the end of a collection in a text that is known to be plain. */
function extentPattern(depth: number): string {
  const between = String.raw`[^[\]{}"]*`;
  const inner = depth > 1 ? `"[^"]*"|${extentPattern(depth - 1)}` : `"[^"]*"`;
  return String.raw`[[{]${between}(?:(?:${inner})${between})*[\]}]`;
}

const PLAIN = new RegExp(collectionPattern(PLAIN_DEPTH), "y");
const ITEMS = new RegExp(String.raw`[^\s,[\]{}"]+|"[^"]*"|${extentPattern(PLAIN_DEPTH - 1)}`, "g");

class PlainNode implements CollectionNode {
  declare readonly kind: "vector" | "map";
  declare readonly start: number;
  declare readonly end: number;
  declare readonly written: string;
  declare private opened: readonly Node[] | undefined;

  constructor(written: string, start: number) {
    this.kind = written[0] === "[" ? "vector" : "map";
    this.start = start;
    this.end = start + written.length;
    this.written = written;
    this.opened = undefined;
  }

  get closed(): boolean {
    return true;
  }

  get items(): readonly Node[] {
    return (this.opened ??= readItems(this));
  }
}

/** The vector or map that starts here, if it is plain. */
export function skipPlain(text: string, start: number): CollectionNode | undefined {
  const rest = text.slice(start, start + PLAIN_LENGTH);
  PLAIN.lastIndex = 0;
  return PLAIN.test(rest) ? new PlainNode(rest.slice(0, PLAIN.lastIndex), start) : undefined;
}

/** The text of a form that was skipped. */
export function plainText(node: Node): string | undefined {
  return node instanceof PlainNode ? node.written : undefined;
}

/** The same form, for one reading. What is opened in it does not stay in the document's memory. */
export function forOneReading(node: Node): Node {
  if (!(node instanceof PlainNode)) return node;
  const { kind, start, end } = node;
  return { kind, items: readItems(node), closed: true, start, end };
}

function readItems({ written, start }: PlainNode): Node[] {
  let offset = 1;
  return (written.slice(1).match(ITEMS) ?? []).map((item) => {
    const first = item.charAt(0);
    const at = written.indexOf(first, offset);
    offset = at + item.length;
    if (first === "[" || first === "{") return new PlainNode(item, start + at);
    return atomOf(item, start + at, start + offset);
  });
}

function atomOf(written: string, start: number, end: number): Node {
  switch (written[0]) {
    case ":":
      return { kind: "keyword", name: written.slice(1), start, end };
    case '"':
      return { kind: "string", value: written.slice(1, -1), start, end };
    case "t":
    case "f":
      return { kind: "boolean", value: written === "true", start, end };
    case "n":
      return { kind: "nil", start, end };
    default:
      return { kind: "number", text: written, start, end };
  }
}
