import type { CollectionNode, Node } from "../../edn/node";
import { MODEL_OPTIONS } from "../language/language";

/** What a collection is in the models file, as far as its layout cares. */
export type Role = "root" | "model" | "declarations" | "other";

const DECLARATION_LISTS: ReadonlySet<string> = new Set(
  MODEL_OPTIONS.filter(({ value }) => value.kind === "declarations").map(({ name }) => name),
);

function holdsDeclarations(node: Node): boolean {
  return node.kind === "vector" && node.items.every((item) => item.kind === "vector");
}

/** The role of the item at `index` of a collection whose own role is known. */
export function roleOfItem(parent: CollectionNode, role: Role, index: number): Role {
  const key = parent.items[index - 1];
  const item = parent.items[index];
  if (index % 2 === 0 || key?.kind !== "keyword" || !item) return "other";
  if (role === "root") {
    if (item.kind === "map") return key.name.includes("/") ? "other" : "model";
    return holdsDeclarations(item) ? "declarations" : "other";
  }
  return role === "model" && DECLARATION_LISTS.has(key.name) && holdsDeclarations(item)
    ? "declarations"
    : "other";
}
