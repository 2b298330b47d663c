// What each item of a vector is, given what the vector is.
import type { CollectionNode, Node } from "../../edn/node";
import {
  builtinTypeNamed,
  type DeclarationKind,
  DECLARATIONS,
  optionsOf,
  TRAITS,
  wordNamed,
} from "../../models/language/language";
import { callName } from "../../models/language/operators";
import type { Slot } from "./slot";

export const NOTHING: Slot = { kind: "any" };

export function keywordOf(node: Node | undefined): string | undefined {
  return node?.kind === "keyword" ? node.name : undefined;
}

export function itemSlot(slot: Slot, vector: CollectionNode, index: number): Slot {
  const head = keywordOf(vector.items[0]) ?? "";
  switch (slot.kind) {
    case "model":
      return { kind: "declaration", of: "field" };
    case "declarations":
      return { kind: "declaration", of: slot.of };
    case "declaration":
      return inDeclaration(slot.of, vector, index);
    case "column-type":
      return inType(head, index);
    case "expression":
    case "operand":
    case "index-element":
      return inCall(vector, index);
    case "operands":
      return { kind: "operand", beside: slot.beside };
    case "choices":
      return { kind: "choice", choices: slot.choices };
    case "fields":
      return { kind: "field" };
    case "fields-of":
      return { kind: "field", model: slot.model };
    case "names":
      return { kind: "name", of: slot.of };
    case "references":
      return nth(index, { kind: "name", of: "model" }, { kind: "fields-of", model: head });
    case "index-elements":
      return { kind: "index-element", options: slot.options };
    case "exclude-elements":
      return { kind: "exclude-element", options: slot.options };
    case "exclude-element":
      return nth(index, { ...slot, kind: "index-element" }, { kind: "exclude-operator" });
    case "named-maps":
      return { ...slot, kind: "named-map" };
    case "named-map":
      return nth(index, slot.ofFields ? { kind: "field" } : NOTHING, { ...slot, kind: "map" });
    case "partition-by":
      return index === 0 ? { kind: "choice", choices: slot.choices } : { kind: "operand" };
    case "traits":
      return { kind: "trait" };
    case "trait":
      return nth(
        index,
        { kind: "trait-name" },
        { kind: "map", options: wordNamed(TRAITS, head)?.options ?? [] },
      );
    default:
      return NOTHING;
  }
}

function nth(index: number, ...slots: Slot[]): Slot {
  return slots[index] ?? NOTHING;
}

function inDeclaration(of: DeclarationKind, { items }: CollectionNode, index: number): Slot {
  const name: Slot = { kind: "new-name", of };
  const variant = keywordOf(items[1])?.replaceAll("_", "-");
  const options: Slot = { kind: "map", options: optionsOf(of, variant) };
  const second = items[1]?.kind === "map" ? undefined : DECLARATIONS[of].second?.value;
  return second ? nth(index, name, second, options) : nth(index, name, options);
}

function inType(head: string, index: number): Slot {
  if (index === 0) return { kind: "type-head" };
  if (head === "enum" || head === "domain") return nth(index - 1, { kind: "type-name", of: head });
  if (head === "array") return nth(index - 1, { kind: "column-type" });
  const size = builtinTypeNamed(head)?.sizes[index - 1];
  return size ? { kind: "size", size } : NOTHING;
}

function inCall({ items }: CollectionNode, index: number): Slot {
  if (index === 0) return { kind: "operator" };
  const beside = index > 1 ? keywordOf(items[1]) : undefined;
  switch (callName(keywordOf(items[0]) ?? "")) {
    case "raw":
    case "interval":
      return NOTHING;
    case "nextval":
      return nth(index - 1, { kind: "sequence-name" });
    case "cast":
      return nth(index - 1, { kind: "operand" }, { kind: "column-type" });
    case "array":
      return nth(index - 1, { kind: "operands" }, { kind: "column-type" });
    case "in":
    case "not_in":
      return nth(index - 1, { kind: "operand" }, { kind: "operands", beside });
    default:
      return { kind: "operand", beside };
  }
}
