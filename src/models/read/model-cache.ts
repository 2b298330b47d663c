// An edit touches one model of many. The others keep their `ModelSource`, down to the identity of
// the `Table`, which everything that remembers by table gains from.
import type { Document, KeywordNode, Node, Problem } from "../../edn/node";
import { forOneReading } from "../../edn/plain";
import { KnownDefinitions } from "../known-definitions";
import { readModel } from "./read-model";
import type { ModelSource } from "./source";

const MOST_KEPT = 50_000;

/**
 * A string cut from the file keeps that whole version of it in memory. So what an edit changed is
 * copied. More changes than this are a new file, whose one text is worth its memory.
 */
const MOST_COPIED = 16;

const kept = new Map<string, { readonly text: string; readonly source: ModelSource }>();

/** Gives a `readModel` for one document, that reads again only what has changed. */
export function cachedReader(
  document: Document,
  problems: Problem[],
): (nameNode: KeywordNode, form: Node | undefined) => ModelSource {
  const known = new KnownDefinitions();
  let copiesLeft = kept.size === 0 ? 0 : MOST_COPIED;
  return (nameNode, form) => {
    if (!form) return readModel(nameNode, form, problems, known);
    const text = document.text.slice(nameNode.start, form.end);
    const earlier = kept.get(nameNode.name);
    if (earlier?.text === text) return earlier.source;

    const before = problems.length;
    const source = readModel(nameNode, forOneReading(form), problems, known);
    if (problems.length > before || document.problems.length > 0) return source;
    if (kept.size >= MOST_KEPT) kept.clear();
    const entry = { name: nameNode.name, text, source };
    const lasting = copiesLeft-- > 0 ? structuredClone(entry) : entry;
    kept.set(lasting.name, lasting);
    return lasting.source;
  };
}
