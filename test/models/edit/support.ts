import { expect } from "vitest";
import { applyTextEdits } from "../../../src/edn/edit";
import { applyModelEdit } from "../../../src/models/edit/apply-model-edit";
import type { EditResult } from "../../../src/models/edit/edit-result";
import type { Address, ModelEdit } from "../../../src/models/model-edit";
import { readModels } from "../../../src/models/read-models";

export const model = (name: string): Address => ({ kind: "model", name });
export const type = (name: string): Address => ({ kind: "type", name });
export const field = (model: string, name: string): Address => ({ kind: "field", model, name });

export const lines = (...all: string[]) => all.join("\n");

/** The text that a result's edits make of `text`. */
export function textAfter(text: string, result: EditResult) {
  if (result.kind === "refused") throw new Error(`Refused: ${result.reason}`);
  expect(applyTextEdits(text, result.edits)).toBe(result.text);
  return result.text;
}

export function reasonOf(result: EditResult) {
  if (result.kind === "edited") throw new Error(`Not refused:\n${result.text}`);
  return result.reason;
}

/** `migrated` is the text of the models at the last migration. */
export function edited(text: string, edit: ModelEdit, migrated?: string) {
  const schema = migrated === undefined ? undefined : readModels(migrated).schema;
  return textAfter(text, applyModelEdit(readModels(text), edit, schema));
}

export function refusal(text: string, edit: ModelEdit) {
  return reasonOf(applyModelEdit(readModels(text), edit));
}
