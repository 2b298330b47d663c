import { contains } from "../../edn/edit";
import { keyIn } from "../../edn/edit-insert";
import { formsAround } from "../../edn/edit-layout";
import { entriesOf, isCollection, type Node, type Span, valueAt } from "../../edn/node";
import { toKeyword } from "../../schema/names";
import type { Address } from "../model-edit";
import type { Declaration, ModelsFile, Reference } from "../models-file";
import { keyOf } from "../finding";
import { describeAddress, findDeclaration, modelOf, sameAddress } from "./addresses";
import { optionsOf } from "./forms";
import { FOREIGN_KEY_OPTIONS } from "./options";
import { sqlMentionsOf } from "./sql/mentions";

export interface Dependant {
  readonly address: Address;
  /** What removing the target does to the dependant. With `blocks`, the removal is refused. */
  readonly effect: "removed" | "changed" | "blocks";
  /** Such as "the foreign key of field book.author-id". */
  readonly description: string;
}

/** A dependant, with the items and map keys that are taken out for it. */
export interface Consequence extends Dependant {
  readonly nodes: readonly Node[];
}

/** What else in the file depends on a declaration, to show before it is removed. */
export function dependantsOf(file: ModelsFile, address: Address): Dependant[] {
  const target = findDeclaration(file, address);
  const consequences = target ? consequencesOf(file, target) : [];
  const distinct = new Map(consequences.map(({ nodes, ...rest }) => [rest.description, rest]));
  return [...distinct.values()];
}

export function consequencesOf(file: ModelsFile, target: Declaration): Consequence[] {
  const spared = new Set(typesThatOutlive(file, target).map(({ address }) => keyOf(address)));
  const inside = file.declarations.filter(({ form }) => contains(target.form, form));
  const doomed = new Set(inside.map(({ address }) => keyOf(address)));
  const isDoomed = (address: Address): boolean =>
    (doomed.has(keyOf(address)) && !spared.has(keyOf(address))) ||
    (target.address.kind === "model" && modelOf(address) === target.address.name);

  const references = file.references.filter((use) => isDoomed(use.target));
  const uses = [...references, ...sqlMentionsOf(file, target.address)];
  const declarations = new Map(file.declarations.map((one) => [keyOf(one.address), one]));
  return uses.flatMap((use) => {
    const owner = declarations.get(keyOf(use.owner));
    return !owner || contains(target.form, use) ? [] : consequenceFor(file, owner, use);
  });
}

/** The types that a model declares and others use. Removing it moves them to `:db/types`. */
export function typesThatOutlive(file: ModelsFile, { address, form }: Declaration): Declaration[] {
  if (address.kind !== "model") return [];
  const declared = file.declarations.filter(
    (type) => type.address.kind === "type" && contains(form, type.form),
  );
  const isUsedBy = (type: Declaration, user: (use: Reference) => boolean): boolean =>
    file.references.some((use) => sameAddress(use.target, type.address) && user(use));
  const kept = new Set(declared.filter((type) => isUsedBy(type, (use) => !contains(form, use))));
  for (const user of kept) {
    for (const type of declared)
      if (isUsedBy(type, (use) => contains(user.form, use))) kept.add(type);
  }
  return declared.filter((type) => kept.has(type));
}

/** The options that can be removed without their declaration, each with those that go with it. */
const DISPENSABLE: Readonly<Record<string, readonly string[]>> = {
  "foreign-key": FOREIGN_KEY_OPTIONS,
  check: [],
  default: [],
  "owned-by": [],
};

function consequenceFor(file: ModelsFile, owner: Declaration, use: Span): Consequence {
  const { address } = owner;
  const itself = `the ${describeAddress(address)}`;
  const options = optionsOf(owner);
  const { option = "", value } = entryAround(options, use) ?? {};
  const changed = (part: string, nodes: readonly Node[]): Consequence => {
    return {
      address,
      effect: "changed",
      description: `the ${part} of ${describeAddress(address)}`,
      nodes,
    };
  };

  if ("model" in address && address.kind !== "field") {
    return { address, effect: "removed", description: itself, nodes: [owner.form] };
  }
  const companions = Object.hasOwn(DISPENSABLE, option) ? DISPENSABLE[option] : undefined;
  if (companions) {
    const keys = [option, ...companions].flatMap((name) => keyIn(options, name) ?? []);
    return changed(option.replace("foreign-key", "foreign key"), keys);
  }
  const trait =
    option === "traits" && isCollection(value) && value.items.find((item) => contains(item, use));
  if (trait && isCollection(trait)) {
    const [name] = trait.items;
    const label = `trait ${name?.kind === "keyword" ? name.name : ""}`;
    return changed(label, [oneOfSeveralFields(file, trait.items[1], use) ?? trait]);
  }
  return { address, effect: "blocks", description: itself, nodes: [] };
}

function entryAround(
  map: Node | undefined,
  span: Span,
): { option: string; value: Node } | undefined {
  for (const { key, value } of isCollection(map) ? entriesOf(map) : []) {
    if (key.kind === "keyword" && value && contains(value, span))
      return { option: toKeyword(key.name), value };
  }
  return undefined;
}

/** A trait such as `:searchable` can do without one of its fields, but not without all. */
function oneOfSeveralFields(
  file: ModelsFile,
  options: Node | undefined,
  use: Span,
): Node | undefined {
  const fields = valueAt(options, "fields");
  const [list, name] = formsAround(file.document, use.start).slice(-2);
  return list === fields && isCollection(list) && list.items.length > 1 ? name : undefined;
}
