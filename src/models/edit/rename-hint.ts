// A rename keeps its data only through `:migrate {:renamed-from …}`, which must always name the
// thing as the last migration left it.
import type { KeywordNode } from "../../edn/node";
import { isRenamableKind } from "../../schema/hints";
import { type Name, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { Address } from "../model-edit";
import type { Declaration, ModelsFile } from "../models-file";
import { tableNameOf } from "../lookup";
import { findDeclaration, modelAddress, modelOf, objectAt } from "./addresses";
import { optionsOf, valueAtPath } from "./forms";

export const RENAMED_FROM = ["migrate", "renamed-from"] as const;

function hintOf(declaration: Declaration): KeywordNode | undefined {
  const hint = valueAtPath(optionsOf(declaration), RENAMED_FROM);
  return hint?.kind === "keyword" ? hint : undefined;
}

/**
 * The keyword that a declaration had at the last migration, or undefined if it is new since then.
 * Without `migrated`, nothing counts as new.
 */
export function migratedKeyword(
  file: ModelsFile,
  declaration: Declaration,
  migrated: Schema | undefined,
): string | undefined {
  const { address, nameNode } = declaration;
  if (!("model" in address || address.kind === "model" || isRenamableKind(address.kind)))
    return undefined;
  // A model that extends another has no table to rename.
  if (address.kind === "model" && tableNameOf(file, address.name) !== address.name)
    return undefined;

  const model = modelOf(address);
  const table = model === undefined ? undefined : tableNameOf(file, model);
  const oldTable = table === undefined ? undefined : migratedTable(file, table, migrated);
  if (table !== undefined && oldTable === undefined) return undefined;
  const wasThere = (name: Name): boolean => {
    const old =
      oldTable === undefined ? { ...address, name } : { ...address, model: oldTable, name };
    return !migrated || objectAt(migrated, old as Address) !== undefined;
  };

  const hint = hintOf(declaration);
  if (hint && wasThere(toName(hint.name))) return hint.name;
  // If another declaration was renamed from this name, this one is new.
  const isReused = file.declarations.some((other) => {
    if (other.address.kind !== address.kind || toName(hintOf(other)?.name ?? "") !== address.name) {
      return false;
    }
    const otherModel = modelOf(other.address);
    return otherModel === undefined || tableNameOf(file, otherModel) === table;
  });
  return wasThere(address.name) && !isReused ? nameNode.name : undefined;
}

function migratedTable(
  file: ModelsFile,
  table: Name,
  migrated: Schema | undefined,
): Name | undefined {
  const declaration = findDeclaration(file, modelAddress(table));
  if (!declaration) {
    // A trait's table follows the model that it belongs to.
    const rename = file.hints.renames.find(({ kind, to }) => kind === "table" && to === table);
    return rename?.from ?? table;
  }
  const keyword = migratedKeyword(file, declaration, migrated);
  return keyword === undefined ? undefined : toName(keyword);
}
