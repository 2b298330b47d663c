import { revise } from "../../edn/edit";
import { keepAligned } from "../../edn/edit-align";
import type { TextEdit } from "../../edn/node";
import type { ModelsFile } from "../models-file";
import { readModels } from "../read-models";
import type { EditResult } from "./edit-result";

/** The file between the steps of an edit. Each step parses it again, so no offset goes stale. */
export interface Draft {
  readonly file: ModelsFile;
  /** All steps so far, against the text that the edit began with. */
  readonly edits: readonly TextEdit[];
}

export function draftOf(file: ModelsFile): Draft {
  return { file, edits: [] };
}

export function amend(draft: Draft, step: readonly TextEdit[]): Draft {
  const { document } = draft.file;
  const changes = step.filter(({ start, end, text }) => document.text.slice(start, end) !== text);
  if (changes.length === 0) return draft;
  const aligned = keepAligned(document, changes);
  const { text, edits } = revise({ text: document.text, edits: draft.edits }, aligned);
  return { file: readModels(text, { cache: draft.file.cache }), edits };
}

/** Appends `next`, a draft that began at the file of `draft`. */
export function continued(draft: Draft, next: Draft): Draft {
  const { edits } = revise({ text: draft.file.document.text, edits: draft.edits }, next.edits);
  return { file: next.file, edits };
}

export function resultOf(original: ModelsFile, draft: Draft): EditResult {
  const before = original.document.text;
  const edits = draft.edits.filter(({ start, end, text }) => before.slice(start, end) !== text);
  return { kind: "edited", edits, text: draft.file.document.text };
}
