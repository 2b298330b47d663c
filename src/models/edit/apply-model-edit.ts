import type { Schema } from "../../schema/schema";
import type { ModelEdit } from "../model-edit";
import type { ModelsFile } from "../models-file";
import { addEnum, addMember, addModel, addObject, declare } from "./add";
import { addChoice, removeChoice, renameChoice } from "./choices";
import { continued, type Draft, draftOf, resultOf } from "./draft";
import { duplicateModel } from "./duplicate-model";
import { type EditResult, orRefusal } from "./edit-result";
import { expandTrait } from "./expand-trait";
import { addForeignKey } from "./foreign-key";
import { setType, toModelMap } from "./forms";
import { checkedForm } from "./inputs";
import { moveField } from "./move-field";
import { refuseNewErrors } from "./new-errors";
import { changeNaming, changeOption } from "./options";
import { remove, unlist } from "./remove";
import { rename } from "./rename";
import { addTrait, removeTrait } from "./traits";

/** `migrated` is the schema after the last migration. Without it, every rename is recorded. */
export function applyModelEdit(file: ModelsFile, edit: ModelEdit, migrated?: Schema): EditResult {
  return applyModelEdits(file, [edit], migrated);
}

/** Several edits as one: each sees the result of the one before, and one refusal stops all. */
export function applyModelEdits(
  file: ModelsFile,
  edits: readonly ModelEdit[],
  migrated?: Schema,
): EditResult {
  return orRefusal(() => resultOf(file, withEdits(draftOf(file), edits, migrated)));
}

export function withEdits(start: Draft, edits: readonly ModelEdit[], migrated?: Schema): Draft {
  return edits.reduce((draft, edit) => {
    const next = edited(draftOf(draft.file), edit, migrated);
    const isOneEnd = edit.kind === "set-type" || edit.kind === "set-option";
    refuseNewErrors(draft.file, next, isOneEnd ? "written" : "anywhere");
    return continued(draft, next);
  }, start);
}

function edited(draft: Draft, edit: ModelEdit, migrated: Schema | undefined): Draft {
  switch (edit.kind) {
    case "add-model":
      return addModel(draft, edit);
    case "declare":
      return edit.declarations.reduce(declare, draft);
    case "add-object":
      return addObject(draft, edit);
    case "duplicate-model":
      return duplicateModel(draft, edit);
    case "add-member":
      return addMember(draft, edit);
    case "add-enum":
      return addEnum(draft, edit);
    case "rename":
      return rename(draft, edit.target, edit.name, migrated);
    case "remove":
      return remove(draft, edit.target);
    case "unlist":
      return unlist(draft, edit);
    case "move-field":
      return moveField(draft, edit);
    case "set-type":
      return setType(draft, edit.target, checkedForm(edit.type));
    case "set-option": {
      const { target, within, option, value } = edit;
      return changeOption(draft, target, within === undefined ? [option] : [within, option], value);
    }
    case "set-naming":
      return changeNaming(draft, edit.option, edit.value);
    case "set-hint":
      return changeOption(draft, edit.target, ["migrate", edit.hint], edit.value);
    case "add-choice":
      return addChoice(draft, edit);
    case "remove-choice":
      return removeChoice(draft, edit);
    case "rename-choice":
      return renameChoice(draft, edit, migrated);
    case "add-foreign-key":
      return addForeignKey(draft, edit);
    case "add-trait":
      return addTrait(draft, edit);
    case "remove-trait":
      return removeTrait(draft, edit.model, edit.index);
    case "expand-trait":
      return expandTrait(draft, edit.model, edit.index);
    case "to-model-map":
      return toModelMap(draft, edit.model);
  }
}
