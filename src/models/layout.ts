// Lays out printed models as the language's examples are: one declaration a line, aligned.
import { type CollectionNode, isCollection, type Node } from "../edn/node";
import { LINE_WIDTH, printFlat, printStacked, printWithin } from "../edn/print";

/** The text of a model, a list of declarations or one declaration that starts at `column`. */
export function layOut(node: Node, column: number): string {
  if (node.kind === "map") return printStacked(node, column, layOutList);
  return layOutList(node, column);
}

function layOutList(node: Node, column: number): string {
  const isList =
    node.kind === "vector" &&
    node.items.length > 0 &&
    node.items.every((item) => item.kind === "vector");
  return isList ? printStacked(node, column, fit) : fit(node, column);
}

function hasLines(node: Node): boolean {
  return node.kind === "string"
    ? node.value.includes("\n")
    : isCollection(node) && node.items.some(hasLines);
}

/** On one line where it fits. Otherwise the leading names stay, and what follows them is stacked. */
function fit(node: Node, column: number): string {
  // A query or a body keeps its own lines.
  if (node.kind === "string")
    return printFlat(node).replace(/\\./g, (escape) => (escape === "\\n" ? "\n" : escape));
  if (!isCollection(node)) return printFlat(node);
  const flat = printWithin(node, LINE_WIDTH - column);
  if (flat !== undefined && !hasLines(node)) return flat;
  if (node.kind === "map") return printStacked(node, column, fit);
  if (!node.items.some(isCollection)) return fill(node, column);

  const [first, ...rest] = node.items;
  const last = node.items.at(-1);
  if (first?.kind !== "keyword" || !last) return printStacked(node, column, fit);
  if (last.kind !== "map") {
    // Further arguments stand under the operator, where the formatter puts them.
    const head = `[${printFlat(first)} `;
    const lines = rest.map((item, index) => fit(item, column + (index === 0 ? head.length : 1)));
    return `${head}${lines.join(`\n${" ".repeat(column + 1)}`)}]`;
  }
  const head = `[${node.items.slice(0, -1).map(printFlat).join(" ")}`;
  const beside = `${head} ${fit(last, column + head.length + 1)}]`;
  const below = `${head}\n${" ".repeat(column + 1)}${fit(last, column + 1)}]`;
  const saved = overflow(beside, column) - overflow(below, column);
  const isCramped =
    lineCount(beside) > last.items.length / 2 && lineCount(below) < lineCount(beside);
  return saved > 0 || (saved === 0 && isCramped) ? below : beside;
}

function lineCount(text: string): number {
  return text.split("\n").length;
}

function overflow(text: string, column: number): number {
  return (" ".repeat(column) + text).split("\n").filter((line) => line.length > LINE_WIDTH).length;
}

/** Words and strings, as many a line as fit. */
function fill(node: CollectionNode, column: number): string {
  const lines: string[] = [];
  for (const word of node.items.map((item) => fit(item, column))) {
    const line = lines.at(-1);
    if (line !== undefined && column + line.length + word.length + 2 <= LINE_WIDTH)
      lines[lines.length - 1] = `${line} ${word}`;
    else lines.push(word);
  }
  return `[${lines.join(`\n${" ".repeat(column + 1)}`)}]`;
}
