import { valueIn } from "../../edn/edit-insert";
import { isCollection, type Node } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { keyword } from "../../models/check/unknown-name";
import { fieldAt, modelAddress } from "../../models/edit/addresses";
import { COLUMN_TYPES, DECLARATIONS, optionsOf, TRAITS } from "../../models/language/language";
import type { Option, Variant } from "../../models/language/language";
import { tableNameOf } from "../../models/lookup";
import type { ModelsFile } from "../../models/models-file";
import type { Written } from "../../models/source-map/written";
import { isMemberKind, type MemberKind } from "../../schema/kinds";
import { type Name, toKeyword } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { tableId } from "../cards";
import type {
  DeclarationForm,
  MemberGroup,
  ObjectGroup,
  Template,
  TraitList,
  TypeChoice,
} from "../form";
import {
  blankOptions,
  capitalized,
  formOptions,
  keywordsOf,
  plainDoc,
  type FormContext,
} from "./form-options";
import { typeLabel } from "./labels";

export function templateOf(
  { name, doc, options }: Omit<Variant, "example">,
  context: FormContext,
): Template {
  return { name, doc: plainDoc(doc), options: blankOptions(options, context) };
}

function memberList(member: MemberKind, title: string, context: FormContext): MemberGroup {
  const kinds = DECLARATIONS[member].second?.value;
  const templates = (kinds && "choices" in kinds ? kinds.choices : []).map((word) =>
    templateOf({ ...word, options: optionsOf(member, word.name) }, context),
  );
  return { member, title, templates };
}

function traitList(node: Node | undefined, context: FormContext): TraitList {
  const used = (isCollection(node) ? node.items : []).map((item) => {
    const [head, options] = isCollection(item) ? item.items : [item];
    const name = head?.kind === "keyword" ? toKeyword(head.name) : printFlat(item);
    return { name, summary: options ? printFlat(options) : "" };
  });
  return { available: TRAITS.map((trait) => templateOf(trait, context)), used };
}

/** A partition is made whole, since neither its parent nor its bounds can be set alone. */
function partitionList({ schema }: ModelsFile, parent: Name): ObjectGroup {
  const options = optionsOf("table").flatMap((option): Option[] =>
    option.name === "bounds" ? [{ ...option, required: true }] : [],
  );
  const doc = "A table that holds a part of this one's rows.";
  const items = [...schema.tables.values()]
    .filter(({ partitionOf }) => partitionOf?.table === parent)
    .map(({ name, partitionOf }) => ({
      address: modelAddress(name),
      card: tableId(name),
      detail: partitionOf?.bounds ?? "all other rows",
    }));
  return {
    object: "partition",
    title: "Partitions",
    templates: [templateOf({ name: "partition", doc, options }, { schema })],
    given: { "partition-of": keyword(parent) },
    items,
  };
}

function modelForm(file: ModelsFile, declaration: Written): DeclarationForm {
  const { address, options: map } = declaration;
  const scope = { schema: file.schema, table: tableNameOf(file, address.name) };
  const kind = valueIn(map, "view") ? "view" : "table";
  const all = optionsOf(kind);
  const isListed = ({ value }: Option): boolean => ["declarations", "traits"].includes(value.kind);
  const members = all.flatMap(({ name, value }) => {
    if (value.kind !== "declarations" || !isMemberKind(value.of)) return [];
    return memberList(value.of, value.of === "field" ? "Columns" : capitalized(name), scope);
  });
  const options = formOptions(
    all.filter((option) => !isListed(option)),
    map,
    scope,
  );
  const traits = kind === "table" ? traitList(valueIn(map, "traits"), scope) : undefined;
  const partitions = valueIn(map, "partition-by") && partitionList(file, address.name);
  return { address, title: capitalized(kind), options, members, traits, partitions };
}

export function formOf(file: ModelsFile, declaration: Written): DeclarationForm {
  const { address, second } = declaration;
  if (address.kind === "model") return modelForm(file, declaration);
  const table = "model" in address ? tableNameOf(file, address.model) : undefined;
  const variant = second?.kind === "keyword" ? toKeyword(second.name) : undefined;
  // An enum's choices are rows of its card, which the inspector lists itself.
  const own = optionsOf(address.kind, variant).filter(
    ({ name }) => variant !== "enum" || name !== "choices",
  );
  const options = formOptions(own, declaration.options, { schema: file.schema, table });
  const form = { address, title: capitalized(address.kind), options, members: [] };
  const written = second ? printFlat(second) : "";
  if (address.kind === "field") {
    const field = fieldAt(file, address);
    return { ...form, title: "Column", type: { value: field ? typeLabel(field.type) : written } };
  }
  const { second: slot, variants } = DECLARATIONS[address.kind];
  if (variants) {
    const title =
      address.kind === "type" ? variant : `${variant?.replace("-", " ")} ${address.kind}`;
    return { ...form, title: capitalized(title ?? address.kind) };
  }
  if (!slot || !("choices" in slot.value)) return form;
  return {
    ...form,
    type: {
      label: capitalized(slot.label),
      value: written,
      choices: keywordsOf(slot.value.choices),
    },
  };
}

/** The types to complete: the built-in ones, each also with typical sizes, and the user's own. */
export function typeChoices(schema: Schema): TypeChoice[] {
  const builtin = COLUMN_TYPES.flatMap(({ name, doc, sizes, group }) => {
    const label = name === "double-precision" ? "double precision" : name;
    const plain = { label, edn: `:${name}`, doc: plainDoc(doc) };
    if (sizes.length === 0 || group === "time") return [plain];
    const examples = sizes.map(({ example }) => example);
    const edn = `[:${name} ${examples.join(" ")}]`;
    return [{ ...plain, label: `${label}(${examples.join(", ")})`, edn }, plain];
  });
  const own = [...schema.types.values()].map((type) => ({
    label: type.name,
    edn: `[:${type.kind} ${keyword(type.name)}]`,
    doc: type.kind === "enum" ? type.choices.join(", ") : `A domain of ${typeLabel(type.type)}.`,
  }));
  return [...builtin, ...own];
}
