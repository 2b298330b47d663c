import { entriesOf, type Node } from "../../edn/node";
import { skim } from "../../edn/parse";
import { plainText } from "../../edn/plain";
import { printFlat } from "../../edn/print";

/**
 * A generated migration without what a formatter may change: spaces, commas, comments, the order
 * of a map's keys, and a list for a vector. Checksums in users' databases are made of this text,
 * so it must never change.
 */
export function canonicalText(text: string): string {
  return skim(text).forms.map(canonical).join(" ");
}

const SHORT = 100;
const MOST_KNOWN = 10_000;

/** The options of fields repeat throughout a history. */
const known = new Map<string, string>();

function canonical(node: Node): string {
  const written = plainText(node);
  if (written === undefined || written.length > SHORT) return canonicalAfresh(node);
  const text = known.get(written) ?? canonicalAfresh(node);
  if (known.size < MOST_KNOWN) known.set(written, text);
  return text;
}

function canonicalAfresh(node: Node): string {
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
