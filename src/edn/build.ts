// Nodes made for printing. They come from no text, so their span is empty.
import type { CollectionKind, CollectionNode, KeywordNode, Node } from "./node";

export function keyword(name: string): KeywordNode {
  return { kind: "keyword", name, start: 0, end: 0 };
}

export function string(value: string): Node {
  return { kind: "string", value, start: 0, end: 0 };
}

export function number(value: number | string): Node {
  return { kind: "number", text: String(value), start: 0, end: 0 };
}

export function boolean(value: boolean): Node {
  return { kind: "boolean", value, start: 0, end: 0 };
}

export function nil(): Node {
  return { kind: "nil", start: 0, end: 0 };
}

export function collection(kind: CollectionKind, items: readonly Node[]): CollectionNode {
  return { kind, items, closed: true, start: 0, end: 0 };
}

export function vector(items: readonly Node[]): CollectionNode {
  return collection("vector", items);
}

/** A map with keyword keys. Entries without a value are left out. */
export function map(entries: Iterable<readonly [string, Node | undefined]>): CollectionNode {
  const items: Node[] = [];
  for (const [name, value] of entries) if (value) items.push(keyword(name), value);
  return collection("map", items);
}
