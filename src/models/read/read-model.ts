import { insertion } from "../../edn/edit";
import { type KeywordNode, type Node, type Problem, valueAt } from "../../edn/node";
import { MEMBER_LISTS } from "../../schema/kinds";
import type { Name } from "../../schema/names";
import { namedValues, toDefinition } from "../codec/definition-values";
import { readOptions, type Values } from "../codec/read-options";
import { MEMBERS_OF, MODEL_OPTIONS, optionsOf, TRAITS, wordNamed } from "../language/language";
import { error, expected, expectedKeyword, unknownKeyword } from "../problems";
import { translationTableName } from "../traits/translatable";
import { partsOfTrait } from "./declaration-parts";
import { checkName, noteHints, readDeclarations, type Reader } from "./read-declarations";
import { emptyNotes, type ModelSource, type TraitUse } from "./source";

/** A model's renames are listed in this order: first the kinds that a view has too. */
const READING_ORDER = {
  view: MEMBERS_OF.view,
  table: [...new Set([...MEMBERS_OF.view, ...MEMBERS_OF.table])],
};

/** Reads one entry of the file's map. It looks at nothing else, so its result can be kept. */
export function readModel(
  nameNode: KeywordNode,
  form: Node | undefined,
  problems: Problem[],
): ModelSource {
  const reader: Reader = { problems, notes: emptyNotes() };
  const { notes } = reader;
  const values = namedValues(nameNode);
  const name = values.name as Name;
  const lists: Values = {};
  const kind = valueAt(form, "view") ? "view" : "table";
  checkName(nameNode, true, problems);

  if (form?.kind === "map") {
    const own = form.items.filter((_, position) =>
      belongs(form.items[position - (position % 2)], position, kind, problems),
    );
    readOptions(
      { ...form, items: own },
      kind === "view" ? optionsOf(kind) : MODEL_OPTIONS,
      nameNode,
      problems,
      values,
      lists,
    );
  } else if (form?.kind === "vector") {
    lists.fields = fieldForms(form, problems);
  } else if (form) {
    expected(form, "a vector of fields, or a map with :fields", problems);
  } else {
    const message = `The model :${nameNode.name} has no fields. Write them after it, as in [[:id :serial {:primary-key true}]].`;
    problems.push(error(nameNode, "missing-value", message));
  }
  if (lists.migrate) noteHints(kind, name, name, lists.migrate, notes);

  const members: Values = {};
  for (const member of READING_ORDER[kind]) {
    const list = MEMBER_LISTS[member];
    members[list] = readDeclarations(member, lists[list], name, reader);
  }
  if (kind === "view") {
    values.query ??= "";
    const view = { ...toDefinition(kind, values, form, problems), ...members };
    return { name, view, types: [], traits: [], notes };
  }
  const table = { ...toDefinition(kind, values, form, problems), ...members };
  const types = readDeclarations("type", lists.types, name, reader).map((type) => ({
    ...type,
    model: name,
  }));
  const traits = ((lists.traits ?? []) as Node[]).flatMap(
    (trait, index) => readTrait(trait, index, name, reader) ?? [],
  );
  return { name, table, types, traits, extends: lists.extends as Name | undefined, notes };
}

/** Whether an entry suits this kind of model. An option of the other kind is reported, once. */
function belongs(
  key: Node | undefined,
  index: number,
  kind: "table" | "view",
  problems: Problem[],
): boolean {
  if (key?.kind !== "keyword" || key.name === "view" || wordNamed(optionsOf(kind), key.name))
    return true;
  if (!wordNamed(MODEL_OPTIONS, key.name)) return true;
  const message =
    kind === "view"
      ? `A view cannot have :${key.name}. Remove it, or remove :view.`
      : `:${key.name} is for a view. Add :view with its query, or remove it.`;
  if (index % 2 === 0) problems.push(error(key, "contradiction", message));
  return false;
}

/** `[:id :serial]` for `[[:id :serial]]` gets a single message, with a fix. */
function fieldForms(
  form: Node & { readonly items: readonly Node[] },
  problems: Problem[],
): readonly Node[] {
  if (
    form.items[0]?.kind !== "keyword" ||
    form.items.some((item, index) => item.kind === "vector" && index > 1)
  )
    return form.items;
  const edits = [insertion(form.start, "["), insertion(form.end, "]")];
  const message =
    "A model is a vector of fields, and each field is a vector too: [[:id :serial] [:name :text]].";
  problems.push(error(form, "bad-value", message, { title: "Wrap the field in a vector", edits }));
  return [];
}

function readTrait(form: Node, index: number, model: Name, reader: Reader): TraitUse | undefined {
  const { problems } = reader;
  const parts = partsOfTrait(form);
  if (!parts || parts.extra) {
    return expectedKeyword(
      form,
      "a trait such as :timestamps or [:many-to-many {:with :tag}]",
      problems,
    );
  }
  const trait = wordNamed(TRAITS, parts.nameNode.name);
  if (!trait) {
    problems.push(
      unknownKeyword(
        parts.nameNode,
        "unknown-trait",
        "trait",
        TRAITS.map(({ name }) => name),
      ),
    );
    return undefined;
  }
  if (!parts.options && trait.options.some(({ required }) => required)) {
    problems.push(
      error(
        form,
        "missing-option",
        `:${trait.name} needs options. Write it like ${trait.example}.`,
      ),
    );
    return undefined;
  }
  const options: Values = {};
  if (!readOptions(parts.options, trait.options, parts.nameNode, problems, options))
    return undefined;
  if (trait.name !== "translatable") return { name: trait.name, index, options };
  const declared = readDeclarations("field", options.fields, translationTableName(model), reader);
  return { name: trait.name, index, options: { declared } };
}
