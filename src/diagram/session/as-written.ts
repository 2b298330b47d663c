// The diagram's edits name tables and use SQL names. This translates them to the file's models.
import { findDeclaration } from "../../models/edit/addresses";
import { type Address, isAddress, type ModelEdit } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { toKeyword } from "../../schema/names";

/** Spells a new name with `-` or `_`, whichever most of the file's names use. */
function spelled(file: ModelsFile, typed: string): string {
  let balance = 0;
  for (const { nameNode } of file.declarations) {
    balance += Number(nameNode.name.includes("_")) - Number(nameNode.name.includes("-"));
  }
  const name = typed.replace(/^:/, "").replace(/\s+/g, "_");
  return balance > 0 ? name : toKeyword(name);
}

export function asWritten(file: ModelsFile, edit: ModelEdit): ModelEdit {
  // A table's member may be declared by a model that `:extends` it.
  const written = (address: Address): Address => findDeclaration(file, address)?.address ?? address;
  const ownerOf = (model: string, name: string): string => {
    const address = written({ kind: "field", model, name });
    return "model" in address ? address.model : model;
  };
  switch (edit.kind) {
    case "rename":
      return { ...edit, target: written(edit.target), name: spelled(file, edit.name) };
    case "set-option":
      return isAddress(edit.target) ? { ...edit, target: written(edit.target) } : edit;
    case "remove":
    case "set-type":
      return { ...edit, target: written(edit.target) };
    case "add-model":
    case "add-object":
    case "add-enum":
    case "add-member":
    case "duplicate-model":
      return { ...edit, name: spelled(file, edit.name) };
    case "add-foreign-key":
      return edit.field === undefined ? edit : { ...edit, model: ownerOf(edit.model, edit.field) };
    default:
      return edit;
  }
}
