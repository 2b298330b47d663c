import type { Schema } from "../../schema/schema";
import type { ModelsFile } from "../models-file";
import type { EditResult } from "./edit-result";

/** The forms of a one-line edit, for `--help`. */
export const ONE_LINE_USAGE: readonly string[] = [];

export function applyOneLineEdits(
  file: ModelsFile,
  lines: readonly string[],
  migrated?: Schema,
): EditResult {
  void [file, lines, migrated];
  return { kind: "refused", reason: "This edit is not available." };
}

/** Adds a model from words such as `title:text` and `author:references`. */
export function addModelFromWords(
  file: ModelsFile,
  name: string,
  columns: readonly string[],
): EditResult {
  void [file, name, columns];
  return { kind: "refused", reason: "This edit is not available." };
}
