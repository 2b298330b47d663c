import { offsetAfter, writtenSpans } from "../../edn/edit";
import type { Problem } from "../../edn/node";
import type { ModelsFile } from "../models-file";
import type { Draft } from "./draft";
import { refuse } from "./edit-result";

/** The errors of a draft that began at `before`, less those that were there already. */
function newErrors(before: ModelsFile, draft: Draft): Problem[] {
  const countOf = (problems: readonly Problem[], code: string): number =>
    problems.filter((problem) => problem.code === code).length;
  const known = new Set(
    before.problems.map(({ code, start }) => `${code} ${offsetAfter(draft.edits, start)}`),
  );
  const { problems } = draft.file;
  return problems.filter(
    ({ code, start }) =>
      !known.has(`${code} ${start}`) && countOf(problems, code) > countOf(before.problems, code),
  );
}

/**
 * With `where` as "written", errors outside the edited text are allowed: the two ends of a foreign
 * key, or a type and its default, can only be changed one after the other.
 */
export function refuseNewErrors(
  before: ModelsFile,
  draft: Draft,
  where: "anywhere" | "written",
): void {
  // With a syntax error the tree is a guess, so errors before and after cannot be compared.
  if (before.document.problems.length > 0) return;
  const written = writtenSpans(draft.edits);
  const error = newErrors(before, draft).find(
    ({ start, end }) =>
      where === "anywhere" || written.some((span) => span.start <= start && end <= span.end),
  );
  if (error) refuse(error.message);
}
