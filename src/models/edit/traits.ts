import type { Node } from "../../edn/node";
import { type Name, toKeyword } from "../../schema/names";
import type { ModelsFile } from "../models-file";
import type { EditOf } from "./add";
import { modelAddress, requireDeclaration } from "./addresses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { addToList, listIn } from "./forms";
import { checkedOption, declarationSource } from "./inputs";
import { removeTidily } from "./remove-tidily";

export function addTrait(draft: Draft, { model, trait, options = {} }: EditOf<"add-trait">): Draft {
  const name = `:${checkedOption(trait)}`;
  const source = Object.keys(options).length > 0 ? declarationSource([name], options) : name;
  return addToList(draft, model, "traits", source);
}

export function traitsOf(file: ModelsFile, model: Name): readonly Node[] {
  return listIn(requireDeclaration(file, modelAddress(model)), "traits")?.items ?? [];
}

export function removeTrait(draft: Draft, model: Name, index: number): Draft {
  const trait = traitsOf(draft.file, model)[index];
  if (!trait) refuse(`The model ${toKeyword(model)} has no such trait.`);
  return amend(draft, removeTidily(draft.file, [trait]));
}
