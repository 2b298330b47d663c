import type { ColumnType } from "../schema/column-type";
import { toName } from "../schema/names";
import { TYPE_SYNONYMS } from "../models/language/column-types";

/** The name of a built-in type, also where it is written as `[:raw "int4"]` or `[:raw "oid"]`. */
export function scalarName(type: ColumnType): string {
  if (type.kind !== "raw") return type.kind === "builtin" ? type.name : type.kind;
  const words = type.sql
    .replace(/\(.*?\)|\[.*\]|^.*\./g, " ")
    .trim()
    .split(/\s+/);
  const name = toName(words[0]?.toLowerCase() === "interval" ? "interval" : words.join("_"));
  return toName(TYPE_SYNONYMS.get(name) ?? name);
}

/** How many levels of array the type is declared with. */
export function dimensionsOf(type: ColumnType): number {
  const brackets = (type.kind === "raw" ? type.sql : "") + (type.array ?? "");
  return brackets.split("[").length - 1;
}
