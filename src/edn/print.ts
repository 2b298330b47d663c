import {
  type CollectionKind,
  type CollectionNode,
  entriesOf,
  type Entry,
  isCollection,
  type Node,
} from "./node";

export const BRACKETS: Readonly<Record<CollectionKind, readonly [string, string]>> = {
  vector: ["[", "]"],
  list: ["(", ")"],
  map: ["{", "}"],
  set: ["#{", "}"],
};

export const LINE_WIDTH = 100;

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

/** The node on one line, unless that takes more than `room`, which is known without printing all. */
export function printWithin(node: Node, room: number): string | undefined {
  if (!isCollection(node)) {
    const text = printFlat(node);
    return text.length <= room ? text : undefined;
  }
  const [open, close] = BRACKETS[node.kind];
  let text = open;
  for (const item of node.items) {
    if (text !== open) text += " ";
    const part = printWithin(item, room - text.length - close.length);
    if (part === undefined) return undefined;
    text += part;
  }
  return text.length + close.length <= room ? text + close : undefined;
}

/** Prints a node that starts at `column`, with one item a line where it would not fit on one. */
export function printPretty(node: Node, column = 0): string {
  if (!isCollection(node)) return printFlat(node);
  return printWithin(node, LINE_WIDTH - column) ?? printStacked(node, column, printPretty);
}

/** One item or entry a line. `print` is given each item or value, and the column where it starts. */
export function printStacked(
  node: CollectionNode,
  column: number,
  print: (node: Node, column: number) => string,
): string {
  const [open, close] = BRACKETS[node.kind];
  const inner = column + open.length;
  const printEntry = ({ key, value }: Entry): string => {
    const head = printFlat(key);
    return value ? `${head} ${print(value, inner + head.length + 1)}` : head;
  };
  const lines =
    node.kind === "map"
      ? entriesOf(node).map(printEntry)
      : node.items.map((item) => print(item, inner));
  return open + lines.join(`\n${" ".repeat(inner)}`) + close;
}
