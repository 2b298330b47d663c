import type { TextEdit } from "../../edn/node";
import type { ModelsFile } from "../models-file";

export function removeHints(file: ModelsFile): TextEdit[] {
  void file;
  return [];
}
