import type { Problem } from "../edn/node";
import { reparse } from "../edn/reparse";
import { type Hints, NO_HINTS } from "../schema/hints";
import { checkSchema } from "./check/check-schema";
import { expand } from "./expand/expand";
import type { Declaration, ModelsFile, Reference } from "./models-file";
import { ReadCache } from "./read-cache";
import { EVERYWHERE } from "./source-map/narrowing";
import { SourceMap } from "./source-map/source-map";
import { readFile } from "./read/read-file";
import { explainCommonMistakes } from "./common-mistakes/explain";

export interface ReadOptions {
  /** Makes the read of an edited text quicker. Without one, all of the text is read. */
  readonly cache?: ReadCache;
  /** They join the hints of the text before traits expand, so derived objects follow them too. */
  readonly answers?: Hints;
}

/** Reads, expands and checks any text, and never throws. */
export function readModels(text: string, options: ReadOptions = {}): ModelsFile {
  const { cache = new ReadCache(), answers = NO_HINTS } = options;
  const document = reparse(cache.document, text);
  if (document.problems.length === 0) cache.document = document;
  const problems: Problem[] = [...document.problems];
  const source = readFile(document, problems, cache);
  const { schema, hints, origins, findings, unread } = expand(source, answers, cache);
  const sourceMap = new SourceMap(source, schema, origins, cache);
  const check = (): readonly Problem[] => {
    // Both sides of a merge conflict declare the same things, so only the conflict is reported.
    if (document.problems[0]?.code === "merge-conflict") return document.problems;
    const seen = new Set<string>();
    for (const finding of [...findings, ...checkSchema(schema, hints, unread)]) {
      for (const problem of sourceMap.problemsOf(finding)) {
        // A trait may repeat a mistake in several of the objects that it adds.
        const key = `${problem.start} ${problem.message}`;
        if (!seen.has(key)) problems.push(problem);
        seen.add(key);
      }
    }
    return explainCommonMistakes(document, source, schema, problems).sort(
      (left, right) => left.start - right.start,
    );
  };

  // Completion needs none of these, and must not wait for them.
  let checked: readonly Problem[] | undefined;
  let declarations: readonly Declaration[] | undefined;
  let references: readonly Reference[] | undefined;
  return {
    document,
    schema,
    hints,
    sourceMap,
    cache,
    get problems() {
      return (checked ??= check());
    },
    get declarations() {
      return (declarations ??= sourceMap.declarationsIn(EVERYWHERE));
    },
    get references() {
      return (references ??= sourceMap.referencesIn(EVERYWHERE));
    },
  };
}
