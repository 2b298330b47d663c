import { type CollectionKind, entriesOf, isCollection, type Node } from "./node";

export const BRACKETS: Readonly<Record<CollectionKind, readonly [string, string]>> = {
  vector: ["[", "]"],
  list: ["(", ")"],
  map: ["{", "}"],
  set: ["#{", "}"],
};

const LINE_WIDTH = 100;

/** Prints a node on one line. */
export function printFlat(node: Node): string {
  switch (node.kind) {
    case "keyword":
      return `:${node.name}`;
    case "symbol":
      return node.name;
    case "string":
      // JSON's escapes are a subset of EDN's.
      return JSON.stringify(node.value);
    case "number":
      return node.text;
    case "boolean":
      return String(node.value);
    case "nil":
      return "nil";
    case "tagged":
      return `#${node.tag} ${printFlat(node.value)}`;
    default: {
      const [open, close] = BRACKETS[node.kind];
      return open + node.items.map(printFlat).join(" ") + close;
    }
  }
}

/** Prints a node that starts at `column`, with one item a line where it would not fit on one. */
export function printPretty(node: Node, column = 0): string {
  const flat = printFlat(node);
  if (!isCollection(node) || column + flat.length <= LINE_WIDTH) return flat;
  const [open, close] = BRACKETS[node.kind];
  const inner = column + open.length;
  const lines =
    node.kind === "map"
      ? entriesOf(node).map(({ key, value }) => printEntry(key, value, inner))
      : node.items.map((item) => printPretty(item, inner));
  return open + lines.join(`\n${" ".repeat(inner)}`) + close;
}

function printEntry(key: Node, value: Node | undefined, column: number): string {
  const head = printFlat(key);
  return value ? `${head} ${printPretty(value, column + head.length + 1)}` : head;
}
