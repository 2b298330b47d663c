// The declarations of the text, each with the parts that the language's table describes.
import { entriesOf, isCollection, type KeywordNode, type Node, valueAt } from "../../edn/node";
import { isMemberKind } from "../../schema/kinds";
import { type Name, toName } from "../../schema/names";
import { indexOf } from "../codec/option-index";
import {
  DECLARATIONS,
  type DeclarationKind,
  MODEL_OPTIONS,
  type Option,
  optionsOf,
  TOP_LEVEL_OPTIONS,
  wordNamed,
} from "../language/language";
import type { Owner } from "../model-edit";
import { type DeclarationParts, partsOfDeclaration, partsOfTrait } from "../read/declaration-parts";
import { translationTableName } from "../traits/translatable";

export interface Written extends Omit<DeclarationParts, "extra"> {
  readonly address: Owner;
  readonly form: Node;
}

/** The options that apply to a declaration. */
export function knownOptionsOf({ address, second }: Written): readonly Option[] {
  if (address.kind === "model") return MODEL_OPTIONS;
  const { variants } = DECLARATIONS[address.kind];
  return optionsOf(
    address.kind,
    variants && second?.kind === "keyword" ? wordNamed(variants, second.name)?.name : undefined,
  );
}

/** The known options of a map that have a value, in the order of the text. */
export function givenOptions(map: Node | undefined, options: readonly Option[]): [Option, Node][] {
  const { byName } = indexOf(options);
  return (map?.kind === "map" ? entriesOf(map) : []).flatMap(({ key, value }) => {
    const entry = key.kind === "keyword" ? byName.get(key.name) : undefined;
    return entry && value ? [[entry.option, value]] : [];
  });
}

export function itemsOf(node: Node | undefined): readonly Node[] {
  return isCollection(node) ? node.items : [];
}

function addList(kind: DeclarationKind, list: Node, model: Name, into: Written[]): void {
  for (const form of itemsOf(list)) {
    const parts = partsOfDeclaration(kind, form);
    if (!parts) continue;
    const { nameNode, second, options } = parts;
    const name = toName(nameNode.name);
    const address: Owner = isMemberKind(kind) ? { kind, model, name } : { kind, name };
    into.push({ address, nameNode, form, second, options });
  }
}

/** The model itself, then all that it declares. `table` is where its members end up. */
export function writtenInModel(
  { nameNode, form }: { readonly nameNode: KeywordNode; readonly form: Node | undefined },
  table: Name,
): Written[] {
  const name = toName(nameNode.name);
  const options = form?.kind === "map" ? form : undefined;
  const address: Owner = { kind: "model", name };
  const all: Written[] = [{ address, nameNode, form: form ?? nameNode, options }];
  if (form?.kind === "vector") addList("field", form, name, all);
  for (const [{ value }, node] of givenOptions(form, MODEL_OPTIONS)) {
    if (value.kind === "declarations") addList(value.of, node, name, all);
    if (value.kind !== "traits") continue;
    for (const trait of itemsOf(node).map(partsOfTrait)) {
      if (trait?.nameNode.name !== "translatable") continue;
      const fields = valueAt(trait.options, "fields");
      if (fields) addList("field", fields, translationTableName(table), all);
    }
  }
  return all;
}

export function writtenAtTopLevel(topLevel: Node): Written[] {
  const all: Written[] = [];
  for (const [{ value }, node] of givenOptions(topLevel, TOP_LEVEL_OPTIONS)) {
    if (value.kind === "declarations") addList(value.of, node, "", all);
  }
  return all;
}
