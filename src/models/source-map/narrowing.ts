// Quick tests for skipping models, which keep lookups in a large file fast.
import { textOf } from "../../edn/edit";
import type { Span } from "../../edn/node";
import type { Name } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { parentsOf } from "../../schema/table-parts";
import type { Origins } from "../expand/draft";
import type { Address } from "../model-edit";
import type { ModelEntry } from "../read/read-file";

export const EVERYWHERE: Span = { start: 0, end: Infinity };

export function touches(one: Span, other: Span): boolean {
  return one.start <= other.end && other.start <= one.end;
}

/** A model's name stands before its form, and any other inside it. */
export function extentOf({ nameNode, form }: Pick<ModelEntry, "nameNode" | "form">): Span {
  return { start: Math.min(nameNode.start, form?.start ?? Infinity), end: (form ?? nameNode).end };
}

function spellingsOf(name: Name): RegExp {
  return new RegExp(name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll("_", "[-_]"), "i");
}

/** A quick text test that every model which refers to `target` passes. */
export function mentionTest(
  target: Address,
  text: string,
  schema: Schema,
  origins: Origins,
): (entry: ModelEntry) => boolean {
  const name = spellingsOf(target.name);
  const model = "model" in target ? spellingsOf(target.model) : undefined;
  const declarers = "model" in target ? (origins.contributors.get(target.model) ?? []) : [];
  // A field that is shared or inherited is also reached under other models' names.
  const hasFamilies =
    origins.joins.size > 0 ||
    [...schema.tables.values()].some((table) => parentsOf(table).length > 0);
  return (entry) => {
    const own = textOf(text, extentOf(entry));
    return (
      name.test(own) &&
      (!model || hasFamilies || model.test(own) || declarers.includes(entry.source.name))
    );
  };
}
