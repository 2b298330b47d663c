import { type Document, isCollection, type Node } from "../../src/edn/node";

/** The document as plain data, with the items of every moved form worked out. */
export function opened(document: Document): Document {
  return { ...document, forms: document.forms.map(openedNode) };
}

function openedNode(node: Node): Node {
  if (node.kind === "tagged") return { ...node, value: openedNode(node.value) };
  if (!isCollection(node)) return node;
  const { kind, items, closed, start, end } = node;
  return { kind, items: items.map(openedNode), closed, start, end };
}
