import { contains, replacement } from "../../edn/edit";
import { insertItem, keyIn } from "../../edn/edit-insert";
import { liftOut, partsIn } from "../../edn/edit-layout";
import { type Node, type TextEdit, valueAt } from "../../edn/node";
import { type Name, splitName, toKeyword, toName } from "../../schema/names";
import type { Declaration, ModelsFile } from "../models-file";
import type { EditOf } from "./add";
import { modelAddress, refuseIfTaken, requireDeclaration, sameAddress } from "./addresses";
import { amend, type Draft, draftOf } from "./draft";
import { optionsOf, withRootMap } from "./forms";
import { checkedName } from "./inputs";
import { hintKeysOf } from "./remove-hints";
import { removeTidily } from "./remove-tidily";

/** The copy goes below the original and shares its types. Self-references point at the copy. */
export function duplicateModel(draft: Draft, edit: EditOf<"duplicate-model">): Draft {
  const { file } = draft;
  const original = requireDeclaration(file, modelAddress(edit.model));
  const name = checkedName(edit.name, "model");
  refuseIfTaken(file, modelAddress(toName(name)));
  const { root } = withRootMap(draft);
  const index = root.items.indexOf(original.nameNode) / 2;

  // The original is edited into the copy in a separate draft, and its text is taken from there.
  const stripped = amend(draftOf(file), removeTidily(file, notToCopy(file, original)));
  const copy = amend(stripped, renames(stripped.file, edit.model, name));
  const span = partsIn(withRootMap(copy).root)[index] ?? original.form;
  const source = liftOut(copy.file.document, span);
  return amend(draft, insertItem(file.document, root, index + 1, source, "blank-line"));
}

function declaredIn(file: ModelsFile, { form }: Declaration): Declaration[] {
  return file.declarations.filter((declaration) => contains(form, declaration.form));
}

/** Hints, types, and the names in SQL that a schema can hold only once. */
function notToCopy(file: ModelsFile, model: Declaration): Node[] {
  const declarations = declaredIn(file, model);
  const sqlNames = declarations.flatMap((declaration) => {
    const options = optionsOf(declaration);
    const isField = declaration.address.kind === "field";
    return keyIn(isField ? valueAt(options, "sequence") : options, "sql-name") ?? [];
  });
  const types = keyIn(model.form, "types");
  return [...hintKeysOf(declarations), ...sqlNames, ...(types ? [types] : [])];
}

function renames(file: ModelsFile, model: Name, name: string): TextEdit[] {
  const original = requireDeclaration(file, modelAddress(model));
  const oldPrefix = `${splitName(model).local}_`;
  const members = declaredIn(file, original).flatMap(({ address, nameNode }) => {
    if (address.kind === "model" || address.kind === "field") return [];
    const rest = address.name.startsWith(oldPrefix)
      ? address.name.slice(oldPrefix.length)
      : address.name;
    return replacement(nameNode, `:${splitName(name).local}-${toKeyword(rest)}`);
  });
  const selfReferences = file.references
    .filter((use) => sameAddress(use.target, original.address) && contains(original.form, use))
    .map((use) => replacement(use, name));
  return [replacement(original.nameNode, `:${name}`), ...members, ...selfReferences];
}
