// The parts of a declaration's form, and the edits that every kind of declaration shares.
import { insertion } from "../../edn/edit";
import {
  appendItem,
  entrySource,
  insertItem,
  keyIn,
  replaceNode,
  setEntry,
  valueIn,
} from "../../edn/edit-insert";
import { fitIn, indentOf, lineEndingOf, tokenEnd } from "../../edn/edit-layout";
import { type CollectionNode, isCollection, type Node, valueAt } from "../../edn/node";
import { BRACKETS } from "../../edn/print";
import { TOP_LEVEL_LISTS } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import type { Address, NonModelKind, Owner } from "../model-edit";
import type { Declaration } from "../models-file";
import { describeAddress, requireDeclaration, requireWritten } from "./addresses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { removeTidily } from "./remove-tidily";

type Declared = { readonly address: Owner; readonly form: Node };

/** A model's own map, or the last item of `[name kind options]`. */
export function optionsOf({ address, form }: Declared): CollectionNode | undefined {
  const node = address.kind === "model" || !isCollection(form) ? form : form.items.at(-1);
  return node?.kind === "map" ? node : undefined;
}

/** The second item of `[name kind options]`, which a field may leave out. */
export function typeNodeOf({ form }: Declared): Node | undefined {
  const node = isCollection(form) ? form.items[1] : undefined;
  return node?.kind === "map" ? undefined : node;
}

export function valueAtPath(node: Node | undefined, path: readonly string[]): Node | undefined {
  return path.reduce(valueIn, node);
}

function collectionOf({ address, form }: Declared): CollectionNode {
  if (!isCollection(form))
    refuse(`The ${describeAddress(address)} is not complete. Finish it first.`);
  return form;
}

/** Puts a vector of fields into a map, after `leading` if that entry is given. */
export function toModelMap(draft: Draft, model: Name, leading?: string): Draft {
  const form = collectionOf(requireDeclaration(draft.file, { kind: "model", name: model }));
  if (form.kind === "map") return draft;
  const { text } = draft.file.document;
  const head = leading ? `${leading}${lineEndingOf(text)}${indentOf(text, form.start)} ` : "";
  return amend(draft, [insertion(form.start, `{${head}:fields `), insertion(tokenEnd(form), "}")]);
}

/** Sets the option at `path`, such as `migrate`, `backfill`, and makes the maps on the way. */
export function setOption(
  draft: Draft,
  target: Owner,
  [key, ...inner]: readonly [string, ...string[]],
  source: string,
): Draft {
  const { document } = draft.file;
  const declaration = requireWritten(draft.file, target);
  const nested = (path: readonly string[]): string =>
    path.reduceRight((value, name) => `{${entrySource(document, name, value)}}`, source);

  let map = optionsOf(declaration);
  if (!map && target.kind === "model") {
    // Putting the hint first marks the map as made only for it, so `removeTidily` can undo that.
    if (key === "migrate") return toModelMap(draft, target.name, `:${key} ${nested(inner)}`);
    return setOption(toModelMap(draft, target.name), target, [key, ...inner], source);
  }
  if (!map && declaration.form === declaration.nameNode) {
    const { start, end } = declaration.form;
    return setOption(
      amend(draft, [insertion(start, "["), insertion(end, "]")]),
      target,
      [key, ...inner],
      source,
    );
  }
  if (!map) {
    const form = collectionOf(declaration);
    const end = tokenEnd(form.items.at(-1) ?? form);
    const closers = missingClosers(form.items.at(-1));
    const indent = `${indentOf(document.text, end)} `;
    const options = fitIn(document, nested([key, ...inner]), indent);
    return amend(draft, [insertion(end, `${closers} ${options}`)]);
  }

  let [name, rest] = [key, inner];
  for (const next of inner) {
    const value: Node | undefined = valueIn(map, name);
    if (value?.kind !== "map") break;
    [map, name, rest] = [value, next, rest.slice(1)];
  }
  const spacing = map === declaration.form ? "line" : "space";
  return amend(draft, setEntry(document, map, name, nested(rest), spacing));
}

export function removeOption(draft: Draft, target: Owner, path: readonly string[]): Draft {
  const options = optionsOf(requireWritten(draft.file, target));
  const key = keyIn(valueAtPath(options, path.slice(0, -1)), path.at(-1) ?? "");
  return key ? amend(draft, removeTidily(draft.file, [key])) : draft;
}

export function setType(draft: Draft, target: Address, source: string): Draft {
  const declaration = requireDeclaration(draft.file, target);
  if (target.kind === "model") refuse("A model has no type. Choose one of its fields.");
  const type = typeNodeOf(declaration);
  if (type) return amend(draft, replaceNode(draft.file.document, type, source));
  return amend(draft, [insertion(declaration.nameNode.end, ` ${source}`)]);
}

/** A model's vector under `key`, such as `indexes`. */
export function listIn({ form }: Declaration, key: string): CollectionNode | undefined {
  const list = form.kind === "vector" && key === "fields" ? form : valueAt(form, key);
  return isCollection(list) ? list : undefined;
}

export function addToList(draft: Draft, model: Name, key: string, source: string): Draft {
  const address: Address = { kind: "model", name: model };
  const list = listIn(requireDeclaration(draft.file, address), key);
  const { document } = draft.file;
  if (!list) return setOption(draft, address, [key], `[${fitIn(document, source, " ")}]`);
  return amend(draft, appendItem(document, list, source, key === "traits" ? "space" : "line"));
}

/** The map that holds the models, which is made in a file that has none yet. */
export function withRootMap(draft: Draft): { draft: Draft; root: CollectionNode } {
  const { text, forms } = draft.file.document;
  const [root] = forms;
  if (root?.kind === "map") return { draft, root };
  if (root || draft.file.document.problems.length > 0) {
    refuse("The models file must hold one map, { … }. Correct that first.");
  }
  const lineEnd = lineEndingOf(text);
  const lead = /(^\ufeff?|\n)$/.test(text) ? "" : lineEnd;
  return withRootMap(amend(draft, [insertion(text.length, `${lead}{}${lineEnd}`)]));
}

/** Adds to a top-level vector such as `:db/types`. A new one goes above the models. */
export function addToTopLevel(start: Draft, kind: NonModelKind, source: string): Draft {
  const { draft, root } = withRootMap(start);
  const { document } = draft.file;
  const key = `db/${TOP_LEVEL_LISTS[kind]}`;
  const list = valueAt(root, key);
  if (isCollection(list)) return amend(draft, appendItem(document, list, source, "line"));
  return addTopLevelEntry(draft, key, `[${fitIn(document, source, " ")}]`);
}

export function addTopLevelEntry(start: Draft, key: string, source: string): Draft {
  const { draft, root } = withRootMap(start);
  const { document } = draft.file;
  const entry = entrySource(document, key, source);
  return amend(draft, insertItem(document, root, 0, entry, "blank-line"));
}

function missingClosers(node: Node | undefined): string {
  if (!isCollection(node) || node.closed) return "";
  return missingClosers(node.items.at(-1)) + BRACKETS[node.kind][1];
}
