import { keepAligned } from "../../edn/edit-align";
import { keyIn } from "../../edn/edit-insert";
import type { Node, TextEdit } from "../../edn/node";
import type { Declaration, ModelsFile } from "../models-file";
import { optionsOf } from "./forms";
import { removeTidily } from "./remove-tidily";

/** Takes every `:migrate` out, once a migration holds what they said. */
export function removeHints(file: ModelsFile): TextEdit[] {
  return keepAligned(file.document, removeTidily(file, hintKeysOf(file.declarations)));
}

export function hintKeysOf(declarations: readonly Declaration[]): Node[] {
  return declarations.flatMap((declaration) => keyIn(optionsOf(declaration), "migrate") ?? []);
}
