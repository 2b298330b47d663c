import { entriesOf, type Node } from "../../edn/node";
import { parse } from "../../edn/parse";
import { printFlat } from "../../edn/print";

/**
 * A generated migration without what a formatter may change: spaces, commas, comments, the order
 * of a map's keys, and a list for a vector. Checksums in users' databases are made of this text,
 * so it must never change.
 */
export function canonicalText(text: string): string {
  return parse(text).forms.map(canonical).join(" ");
}

function canonical(node: Node): string {
  switch (node.kind) {
    case "map": {
      const entries = entriesOf(node).map(
        ({ key, value }) => `${canonical(key)} ${value ? canonical(value) : ""}`,
      );
      return `{${entries.sort().join(" ")}}`;
    }
    case "set":
      return `#{${node.items.map(canonical).sort().join(" ")}}`;
    case "list":
    case "vector":
      return `[${node.items.map(canonical).join(" ")}]`;
    default:
      return printFlat(node);
  }
}
