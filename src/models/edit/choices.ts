// The choices of an enum, and the `:choices` hint that says what became of the migrated ones.
import * as build from "../../edn/build";
import { replacement } from "../../edn/edit";
import { appendItem } from "../../edn/edit-insert";
import { removeNodes } from "../../edn/edit-remove";
import { type CollectionNode, entriesOf, isCollection, type Node } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { type Name, toKeyword, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { Declaration, ModelsFile } from "../models-file";
import type { EditOf } from "./add";
import { requireDeclaration } from "./addresses";
import { choiceUsesRenamed } from "./choice-uses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { optionsOf, removeOption, setOption, valueAtPath } from "./forms";
import { migratedKeyword } from "./rename-hint";

const HINT = ["migrate", "choices"] as const;

export function addChoice(draft: Draft, { type, choice }: EditOf<"add-choice">): Draft {
  const list = choiceList(draft.file, type);
  if (findChoice(list, choice))
    refuse(`The enum ${toKeyword(type)} has the choice ${quoted(choice)} already.`);
  return amend(draft, appendItem(draft.file.document, list, quoted(choice)));
}

export function removeChoice(draft: Draft, { type, choice }: EditOf<"remove-choice">): Draft {
  const { file } = draft;
  const removed = amend(draft, removeNodes(file.document, [requireChoice(file, type, choice)]));
  const hint = [...hintedChoices(enumDeclaration(file, type))];
  const kept = hint.filter(([, after]) => after !== choice);
  return kept.length === hint.length ? removed : withHint(removed, type, kept);
}

export function renameChoice(
  draft: Draft,
  edit: EditOf<"rename-choice">,
  migrated?: Schema,
): Draft {
  const { file } = draft;
  const { type, from, to } = edit;
  const old = requireChoice(file, type, from);
  if (from === to) return draft;
  if (findChoice(choiceList(file, type), to)) {
    refuse(
      `The enum ${toKeyword(type)} has the choice ${quoted(to)} already. To merge the two, remove one and write :migrate {:choices {${quoted(from)} ${quoted(to)}}}.`,
    );
  }
  const renamed = amend(draft, [replacement(old, quoted(to)), ...choiceUsesRenamed(file, edit)]);

  const declaration = enumDeclaration(file, type);
  const hint = hintedChoices(declaration);
  const keyword = migratedKeyword(file, declaration, migrated);
  const oldType = keyword === undefined ? undefined : migrated?.types.get(toName(keyword));
  const wasThere = migrated
    ? oldType?.kind === "enum" && oldType.choices.includes(from)
    : ![...hint.values()].includes(from);
  if (wasThere && !hint.has(from)) hint.set(from, from);
  const pairs = [...hint].map(([before, after]) => [before, after === from ? to : after]);
  return withHint(
    renamed,
    type,
    pairs.filter(([before, after]) => before !== after),
  );
}

function quoted(choice: string): string {
  return printFlat(build.string(choice));
}

function enumDeclaration(file: ModelsFile, name: Name): Declaration {
  return requireDeclaration(file, { kind: "type", name });
}

function choiceList(file: ModelsFile, type: Name): CollectionNode {
  const list = valueAtPath(optionsOf(enumDeclaration(file, type)), ["choices"]);
  return isCollection(list) ? list : refuse(`The type ${toKeyword(type)} is no enum with choices.`);
}

function findChoice(list: CollectionNode, choice: string): Node | undefined {
  return list.items.find((item) => item.kind === "string" && item.value === choice);
}

function requireChoice(file: ModelsFile, type: Name, choice: string): Node {
  const node = findChoice(choiceList(file, type), choice);
  return node ?? refuse(`The enum ${toKeyword(type)} has no choice ${quoted(choice)}.`);
}

function hintedChoices(declaration: Declaration): Map<string, string> {
  const hint = valueAtPath(optionsOf(declaration), HINT);
  const pairs = new Map<string, string>();
  for (const { key, value } of hint?.kind === "map" ? entriesOf(hint) : []) {
    if (key.kind === "string" && value?.kind === "string") pairs.set(key.value, value.value);
  }
  return pairs;
}

function withHint(draft: Draft, name: Name, pairs: readonly (readonly string[])[]): Draft {
  if (pairs.length === 0) return removeOption(draft, { kind: "type", name }, HINT);
  return setOption(draft, { kind: "type", name }, HINT, `{${pairs.flat().map(quoted).join(" ")}}`);
}
