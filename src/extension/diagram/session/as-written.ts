// The diagram speaks of tables, by their names in SQL. This turns that into the file's own terms.
import { findDeclaration } from "../../../models/edit/addresses";
import { tableNameOf } from "../../../models/lookup";
import type { Address, ModelEdit } from "../../../models/model-edit";
import type { Declaration, ModelsFile } from "../../../models/models-file";
import { toKeyword } from "../../../schema/names";

/** A table's member may be declared by a model that `:extends` it. */
export function declarationOf(file: ModelsFile, address: Address): Declaration | undefined {
  const own = findDeclaration(file, address);
  if (own || !("model" in address)) return own;
  return file.declarations.find(
    ({ address: other }) =>
      other.kind === address.kind &&
      other.name === address.name &&
      tableNameOf(file, other.model) === address.model,
  );
}

/** A new name joins its words as most of the file's names do. */
function spelled(file: ModelsFile, typed: string): string {
  let balance = 0;
  for (const { nameNode } of file.declarations) {
    balance += Number(nameNode.name.includes("_")) - Number(nameNode.name.includes("-"));
  }
  const name = typed.replace(/^:/, "").replace(/\s+/g, "_");
  return balance > 0 ? name : toKeyword(name);
}

export function asWritten(file: ModelsFile, edit: ModelEdit): ModelEdit {
  const written = (address: Address): Address => declarationOf(file, address)?.address ?? address;
  const ownerOf = (model: string, name: string): string => {
    const address = written({ kind: "field", model, name });
    return "model" in address ? address.model : model;
  };
  switch (edit.kind) {
    case "rename":
      return { ...edit, target: written(edit.target), name: spelled(file, edit.name) };
    case "remove":
    case "set-type":
    case "set-option":
    case "set-hint":
      return { ...edit, target: written(edit.target) };
    case "add-model":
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
