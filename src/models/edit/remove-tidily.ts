import { contains, deletion, offsetAfter, revise } from "../../edn/edit";
import { keyIn } from "../../edn/edit-insert";
import { formsAround, partsIn } from "../../edn/edit-layout";
import { removeNodes } from "../../edn/edit-remove";
import { type Document, isCollection, type Node, type TextEdit, valueAt } from "../../edn/node";
import { parse } from "../../edn/parse";
import type { ModelsFile } from "../models-file";

/**
 * Removes items and entries, and what would be left empty: `{}` after a field's type, or
 * `:indexes []`. A model that became a map only to hold a hint becomes a vector again.
 */
export function removeTidily({ document }: ModelsFile, nodes: readonly Node[]): TextEdit[] {
  const doomed = new Set(nodes);
  const wrappers: Node[] = [];
  // A Set's loop also visits what is added on the way.
  for (const node of doomed) {
    const path = formsAround(document, node.start);
    const [, model] = path;
    const depth = path.indexOf(node) - 1;
    const parent = path[depth];
    if (!isCollection(parent)) continue;
    if (parent === model && parent.kind === "map") {
      const isHint = [keyIn(parent, "migrate"), valueAt(parent, "migrate")].includes(node);
      if (isHint && keyIn(parent, "migrate") === parent.items[0]) wrappers.push(parent);
    }
    const isEmptied = partsIn(parent).every((part) =>
      parent.items.some((item) => doomed.has(item) && contains(part, item)),
    );
    if (isEmptied && mayGo(document, path.slice(0, depth + 1))) doomed.add(parent);
  }

  const removed = revise({ text: document.text, edits: [] }, removeNodes(document, [...doomed]));
  if (wrappers.length === 0) return [...removed.edits];
  const after = parse(removed.text);
  const unwrapping = wrappers.flatMap(({ start }) =>
    unwrap(after, formsAround(after, offsetAfter(removed.edits, start)).at(-1)),
  );
  return [...revise(removed, unwrapping).edits];
}

/** Whether the last node of `path` can be removed once it is empty. */
function mayGo(document: Document, path: readonly Node[]): boolean {
  const [root, model] = path;
  const node = path.at(-1);
  if (!node || node === root || document.trivia.some((piece) => contains(node, piece)))
    return false;
  if (node !== model) return node !== valueAt(model, "fields");
  const key = isCollection(root) ? root.items[root.items.indexOf(node) - 1] : undefined;
  return key?.kind === "keyword" && key.name.startsWith("db/");
}

function unwrap({ trivia }: Document, map: Node | undefined): TextEdit[] {
  const fields = valueAt(map, "fields");
  if (!fields || !isCollection(map) || !map.closed || map.items.length !== 2) return [];
  if (trivia.some((piece) => contains(map, piece) && !contains(fields, piece))) return [];
  return [deletion(map.start, fields.start), deletion(fields.end, map.end)];
}
