import type { CollectionNode, KeywordNode, Node } from "../../edn/node";
import type { Size } from "../../models/language/column-types";
import type { DeclarationKind, Option, ValueKind } from "../../models/language/language";

/** What the language expects at one position in the tree. */
export type Slot =
  /** Whatever the language's table calls for. */
  | ValueKind
  /** The file's one map. */
  | { readonly kind: "file" }
  /** A key of that map: a model's name, or `:db/…`. */
  | { readonly kind: "file-key" }
  /** What follows a model's name. */
  | { readonly kind: "model" }
  | { readonly kind: "option"; readonly options: readonly Option[] }
  | { readonly kind: "declaration"; readonly of: DeclarationKind }
  | { readonly kind: "new-name"; readonly of: DeclarationKind }
  /** A field of the model around it, or of the one named. */
  | { readonly kind: "field"; readonly model?: string }
  | { readonly kind: "fields-of"; readonly model: string }
  | { readonly kind: "index-element"; readonly options: readonly Option[] }
  | { readonly kind: "exclude-element"; readonly options: readonly Option[] }
  | { readonly kind: "exclude-operator" }
  | { readonly kind: "named-map"; readonly options: readonly Option[]; readonly ofFields?: true }
  /** The first item of a type's vector, and what may follow it. */
  | { readonly kind: "type-head" }
  | { readonly kind: "size"; readonly size: Size }
  | { readonly kind: "type-name"; readonly of: "enum" | "domain" }
  | { readonly kind: "operator" }
  /** `beside` is the column that it is compared with. */
  | { readonly kind: "operand"; readonly beside?: string }
  | { readonly kind: "operands"; readonly beside?: string }
  | { readonly kind: "sequence-name" }
  | { readonly kind: "enum-choice" }
  | { readonly kind: "trait" }
  | { readonly kind: "trait-name" };

/** A slot, with its context in the tree. */
export interface Site {
  readonly slot: Slot;
  readonly offset: number;
  /** What is already in the slot, if that is a single word. */
  readonly word?: Node;
  readonly parent?: CollectionNode;
  readonly index: number;
  readonly model?: { readonly key: KeywordNode; readonly form?: Node };
  readonly declaration?: { readonly of: DeclarationKind; readonly form: CollectionNode };
  /** The innermost option whose value it is in. */
  readonly option?: Option;
}
