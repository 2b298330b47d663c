import { deletion, insertion, textOf } from "../../edn/edit";
import { type CollectionNode, type Document, entriesOf, type Node } from "../../edn/node";
import { builtinTypeNamed, MODEL_OPTIONS, wordNamed } from "../language/language";
import { itemsOf } from "../source-map/written";
import { joining, repair, type CommonMistake, spanning } from "./common-mistake";

/** A mistake in the file's outermost forms. */
export function fileMistake({ text, forms }: Document): CommonMistake | undefined {
  const [first, second] = forms;
  const last = forms.at(-1);
  if (first?.kind === "map" && second?.kind === "map") {
    const at = { start: second.start, end: second.start + 1 };
    return repair(
      at,
      "All models go in one map. Join this one to the first.",
      "Join the maps",
      joining(text, first, second),
    );
  }
  if (first?.kind !== "keyword" || !last || !second) return undefined;
  const edits = [insertion(first.start, "{"), insertion(last.end, "}")];
  return repair(
    first,
    "The models go in one map. Put { before the first and } after the last.",
    "Add the braces",
    edits,
    spanning(first, last),
  );
}

/** A mistake that starts at this item of the file's map. */
export function modelMistake(
  text: string,
  items: readonly Node[],
  index: number,
): CommonMistake | undefined {
  const [before, item, next] = [items[index - 1], items[index], items[index + 1]];
  if (item?.kind === "map" && before?.kind === "keyword") return fieldsAsMap(text, item);
  if (before?.kind !== "vector" || !item) return undefined;
  if (item.kind === "vector" && item.items[0]?.kind === "keyword") {
    const edits = [deletion(before.end - 1, before.end), insertion(item.end, "]")];
    return repair(
      item,
      "This field is outside its model, whose ] comes too early. Move that after it.",
      "Move the bracket",
      edits,
    );
  }
  if (item.kind !== "keyword" || next?.kind !== "vector" || !wordNamed(MODEL_OPTIONS, item.name))
    return undefined;
  if (item.name === "fields" || itemsOf(next).some((own) => isType(itemsOf(own)[1])))
    return undefined;
  const edits = [insertion(before.start, "{:fields "), insertion(next.end, "}")];
  const message = `Here :${item.name} is the name of a model. To give it to the model before, make that a map: {:fields […] :${item.name} […]}.`;
  return repair(item, message, "Make the model a map", edits, spanning(item, next));
}

export function isType(node: Node | undefined): boolean {
  const head = node?.kind === "vector" ? node.items[0] : node;
  return head?.kind === "keyword" && builtinTypeNamed(head.name) !== undefined;
}

/** `{:id :serial :title :text}`. */
function fieldsAsMap(text: string, map: CollectionNode): CommonMistake | undefined {
  const entries = entriesOf(map);
  const isOption = (key: Node): boolean =>
    key.kind === "keyword" && wordNamed(MODEL_OPTIONS, key.name) !== undefined;
  if (entries.every(({ key }) => isOption(key)) || !entries.every(({ value }) => isType(value)))
    return undefined;
  const fields = entries.map(({ key, value }) => `[${textOf(text, spanning(key, value ?? key))}]`);
  const edits = [{ start: map.start, end: map.end, text: `[${fields.join(" ")}]` }];
  return repair(
    map,
    `Fields go in a vector, each in a vector of its own: [${fields[0]} …].`,
    "Write the fields as vectors",
    edits,
  );
}
