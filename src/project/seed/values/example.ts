// A field's `:example`, which is EDN, as PostgreSQL's text for the field's type.
import { entriesOf, isCollection, type Node } from "../../../edn/node";
import { parse } from "../../../edn/parse";
import { dimensionsOf, scalarName } from "../../value-types";
import { arrayText } from "../checks/value";
import type { Cell, SeedColumn } from "../seed-table";

export function exampleOf({ field, type }: SeedColumn): Cell {
  const [node] = field.example === undefined ? [] : parse(field.example).forms;
  if (!node) return undefined;
  const isJson = /^jsonb?$/.test(scalarName(type));
  const element = (value: Node): string | null => {
    if (value.kind === "nil") return null;
    return isJson && !isJsonText(value) ? jsonOf(value) : textOf(value);
  };
  const nested = (value: Node, depth: number): string => {
    const items = isCollection(value) && value.kind !== "map" ? value.items : [value];
    return depth > 1
      ? `{${items.map((item) => nested(item, depth - 1)).join()}}`
      : arrayText(items.map(element), type);
  };
  const dimensions = dimensionsOf(type);
  const isArrayText = node.kind === "string" && node.value.startsWith("{");
  return dimensions === 0 || isArrayText || node.kind === "nil"
    ? element(node)
    : nested(node, dimensions);
}

function textOf(node: Node): string {
  switch (node.kind) {
    case "string":
      return node.value;
    case "number":
      return node.text.replace(/^\+|\.?[MN]?$/g, "");
    case "keyword":
    case "symbol":
      return node.name;
    case "tagged":
      return textOf(node.value);
    default:
      return jsonOf(node);
  }
}

function jsonOf(node: Node): string {
  if (node.kind === "nil") return "null";
  if (node.kind === "boolean") return String(node.value);
  if (node.kind === "number") return textOf(node);
  if (!isCollection(node)) return JSON.stringify(textOf(node));
  if (node.kind !== "map") return `[${node.items.map(jsonOf).join()}]`;
  const members = entriesOf(node).map(
    ({ key, value }) => `${JSON.stringify(textOf(key))}:${value ? jsonOf(value) : "null"}`,
  );
  return `{${members.join()}}`;
}

/** A string such as `"{}"` is the JSON itself, as it is in `:default`. */
function isJsonText(node: Node): boolean {
  if (node.kind !== "string") return false;
  try {
    JSON.parse(node.value);
    return true;
  } catch {
    return false;
  }
}
