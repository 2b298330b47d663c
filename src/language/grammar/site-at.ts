// Walks down to the cursor along the language's table. It looks only at the tree, so it works
// where the models are too broken to be read.
import { type CollectionNode, type Document, type Node, valueAt } from "../../edn/node";
import {
  MODEL_OPTIONS,
  type Option,
  optionsOf,
  TOP_LEVEL_OPTIONS,
  wordNamed,
} from "../../models/language/language";
import { cursorAt, keyBefore } from "./cursor";
import { itemSlot, NOTHING } from "./item-slot";
import type { Site, Slot } from "./slot";

export const FILE_SITE: Site = { slot: { kind: "file" }, offset: 0, index: 0 };

export function siteAt(document: Document, offset: number): Site {
  const { path, word } = cursorAt(document, offset);
  const isOutside = path.length === 0 && document.forms.some((form) => form !== word);
  let site: Site = { ...FILE_SITE, ...(isOutside && { slot: NOTHING }), offset, word };
  for (const { collection, index } of path) site = stepInto(site, collection, index);
  return site;
}

/** From the site of a collection to that of one of its items. */
export function stepInto(site: Site, parent: CollectionNode, index: number): Site {
  const step = parent.kind === "map" ? intoMap : intoVector;
  return { ...site, ...step(site, parent, index), parent, index };
}

function intoVector({ slot }: Site, form: CollectionNode, index: number): Partial<Site> {
  const inner = itemSlot(slot, form, index);
  return slot.kind === "declaration"
    ? { slot: inner, declaration: { of: slot.of, form }, option: undefined }
    : { slot: inner };
}

function intoMap({ slot }: Site, map: CollectionNode, index: number): Partial<Site> {
  const key = keyBefore(map, index);
  if (slot.kind === "file")
    return key ? underFileKey(key, map.items[index]) : { slot: { kind: "file-key" } };
  if (slot.kind === "string-map") return { slot: { kind: "enum-choice" } };
  const options = optionsIn(slot, map);
  if (!options) return { slot: NOTHING };
  return key ? underOption(options, key) : { slot: { kind: "option", options } };
}

function underFileKey(key: Node, form: Node | undefined): Partial<Site> {
  return key.kind === "keyword" && !key.name.includes("/")
    ? { slot: { kind: "model" }, model: { key, form } }
    : underOption(TOP_LEVEL_OPTIONS, key);
}

function underOption(options: readonly Option[], key: Node): Partial<Site> {
  const option = key.kind === "keyword" ? wordNamed(options, key.name) : undefined;
  return { slot: option?.value ?? NOTHING, option };
}

function optionsIn(slot: Slot, map: CollectionNode): readonly Option[] | undefined {
  if (slot.kind === "map" || slot.kind === "index-element") return slot.options;
  if (slot.kind !== "model") return undefined;
  const has = (name: string): boolean => valueAt(map, name) !== undefined;
  if (has("view")) return optionsOf("view");
  return has("fields") ? optionsOf("table") : MODEL_OPTIONS;
}
