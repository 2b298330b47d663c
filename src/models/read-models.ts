import type { Document, Problem } from "../edn/node";
import { reparse } from "../edn/reparse";
import { type Hints, NO_HINTS } from "../schema/hints";
import { checkSchema } from "./check/check-schema";
import { expand } from "./expand/expand";
import type { Declaration, ModelsFile, Reference } from "./models-file";
import { SourceMap } from "./source-map/source-map";
import { readFile } from "./read/read-file";
import { explainCommonMistakes } from "./common-mistakes/explain";

/** The latest text without a syntax error. The next one is most likely an edit of it. */
let lastSound: Document | undefined;

/**
 * Reads, expands and checks any text, and never throws. `extraHints` are answers from outside the
 * text. They join its hints before traits expand, so that derived objects follow them too.
 */
export function readModels(text: string, extraHints: Hints = NO_HINTS): ModelsFile {
  const document = reparse(lastSound, text);
  if (document.problems.length === 0) lastSound = document;
  const problems: Problem[] = [...document.problems];
  const source = readFile(document, problems);
  const { schema, hints, origins, findings, unread } = expand(source, extraHints);
  const sourceMap = new SourceMap(source, schema, origins);
  const check = (): readonly Problem[] => {
    // Both sides of a conflict declare the same things, which is no news.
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
    get problems() {
      return (checked ??= check());
    },
    get declarations() {
      return (declarations ??= sourceMap.declarations());
    },
    get references() {
      return (references ??= sourceMap.references());
    },
  };
}
