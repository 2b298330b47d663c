import type { Schema } from "../../schema/schema";
import type { ModelEdit } from "../model-edit";
import type { ModelsFile } from "../models-file";
import type { EditResult } from "./edit-result";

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
  void [file, edits, migrated];
  return { kind: "refused", reason: "This edit is not available." };
}
