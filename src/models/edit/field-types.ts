import { insertion } from "../../edn/edit";
import { printFlat } from "../../edn/print";
import { elementType } from "../../schema/column-type";
import { printColumnType } from "../definition";
import { keyOf } from "../finding";
import type { Address } from "../model-edit";
import { fieldAt, requireDeclaration } from "./addresses";
import { amend, type Draft } from "./draft";
import { optionsOf, typeNodeOf, valueAtPath } from "./forms";

/** Writes out the types that fields only have from `:foreign-key` or `:example`. */
export function writeTypes(draft: Draft, addresses: readonly Address[]): Draft {
  const distinct = new Map(addresses.map((address) => [keyOf(address), address]));
  const edits = [...distinct.values()].flatMap((address) => {
    const declaration = requireDeclaration(draft.file, address);
    const type = fieldAt(draft.file, declaration.address)?.type;
    if (!type || typeNodeOf(declaration)) return [];
    const written = valueAtPath(optionsOf(declaration), ["array"]) ? elementType(type) : type;
    return insertion(declaration.nameNode.end, ` ${printFlat(printColumnType(written))}`);
  });
  return amend(draft, edits);
}
