/** Offsets into the text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `name` is the text after the colon, namespace included: `author/id`. */
export interface KeywordNode extends Span {
  readonly kind: "keyword";
  readonly name: string;
}

export interface SymbolNode extends Span {
  readonly kind: "symbol";
  readonly name: string;
}

export interface StringNode extends Span {
  readonly kind: "string";
  readonly value: string;
}

/** Numbers stay text, with any `M` or `N` suffix, so that no digit is lost. */
export interface NumberNode extends Span {
  readonly kind: "number";
  readonly text: string;
}

export interface BooleanNode extends Span {
  readonly kind: "boolean";
  readonly value: boolean;
}

export interface NilNode extends Span {
  readonly kind: "nil";
}

export type CollectionKind = "vector" | "list" | "map" | "set";

/** A map's items alternate between key and value. `closed` is false when its bracket is missing. */
export interface CollectionNode extends Span {
  readonly kind: CollectionKind;
  readonly items: readonly Node[];
  readonly closed: boolean;
}

export interface TaggedNode extends Span {
  readonly kind: "tagged";
  readonly tag: string;
  readonly value: Node;
}

export type Node =
  | KeywordNode
  | SymbolNode
  | StringNode
  | NumberNode
  | BooleanNode
  | NilNode
  | CollectionNode
  | TaggedNode;

/** A `;` comment without its line end, or a form discarded with `#_`. */
export interface Trivia extends Span {
  readonly kind: "comment" | "discard";
}

/** An error or a warning about a span of a text. */
export interface Problem extends Span {
  /** Stable, so that settings and quick fixes can name it. */
  readonly code: string;
  /** Says the cause, then how to fix it. */
  readonly message: string;
  readonly severity: "error" | "warning";
  /** The one right repair, where there is one. */
  readonly fix?: { readonly title: string; readonly edits: readonly TextEdit[] };
}

/** Replaces a span of the text. Edits given together never overlap. */
export interface TextEdit extends Span {
  readonly text: string;
}

export interface Document {
  readonly text: string;
  readonly forms: readonly Node[];
  readonly trivia: readonly Trivia[];
  readonly problems: readonly Problem[];
}

export function isCollection(node: Node | undefined): node is CollectionNode {
  return node !== undefined && "items" in node;
}

export interface Entry {
  readonly key: Node;
  /** Missing while the entry is half-typed. */
  readonly value: Node | undefined;
}

export function entriesOf(map: CollectionNode): Entry[] {
  const entries: Entry[] = [];
  for (let index = 0; index < map.items.length; index += 2) {
    entries.push({ key: map.items[index] as Node, value: map.items[index + 1] });
  }
  return entries;
}

/** The value under a keyword, or nothing if `map` is no map or lacks it. */
export function valueAt(map: Node | undefined, name: string): Node | undefined {
  if (map?.kind !== "map") return undefined;
  for (let index = 0; index < map.items.length; index += 2) {
    const key = map.items[index];
    if (key?.kind === "keyword" && key.name === name) return map.items[index + 1];
  }
  return undefined;
}
