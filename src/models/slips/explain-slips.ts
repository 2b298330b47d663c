// The reader says what it expected. Where the text shows what the writer meant, that is the
// better message, and it has a fix. Slips are looked for only where there are errors already.
import { contains, textOf } from "../../edn/edit";
import type { Document, Problem, Span } from "../../edn/node";
import type { Schema } from "../../schema/schema";
import { itemsOf, type Written, writtenAtTopLevel, writtenInModel } from "../places/written";
import type { FileSource } from "../read/read-file";
import { declarationSlip } from "./declaration-slips";
import { fileSlip, modelSlip } from "./file-slips";
import { optionSlips } from "./option-slips";
import type { Slip } from "./slip";

/** With more errors than this, nobody reads each one. */
const MOST_EXPLAINED = 200;

export function explainSlips(
  document: Document,
  file: FileSource,
  schema: Schema,
  problems: readonly Problem[],
): Problem[] {
  if (problems.length === 0 || problems.length > MOST_EXPLAINED) return [...problems];
  const { text } = document;
  const around = { text, schema };
  const hasError = (span: Span | undefined): boolean =>
    span !== undefined && problems.some((problem) => contains(span, problem));
  const items = itemsOf(document.forms.find(({ kind }) => kind === "map"));
  const written: Written[] = [
    ...writtenAtTopLevel(file.topLevel),
    ...[...file.models.values()].flatMap((entry) =>
      hasError(entry.form) ? writtenInModel(entry, entry.source.name) : [],
    ),
  ];
  const slips: (Slip | undefined)[] = [
    fileSlip(document),
    ...items.map((item, place) =>
      hasError(item) || hasError(items[place + 1]) ? modelSlip(text, items, place) : undefined,
    ),
    ...written.flatMap((own) =>
      hasError(own.form) ? [declarationSlip(own, around), ...optionSlips(own, around)] : [],
    ),
  ];

  // Brackets that don't match make the tree a guess, so their errors always stand.
  const isSyntax = (problem: Problem): boolean =>
    document.problems.includes(problem) && problem.code !== "invalid-keyword";
  let remaining = problems;
  const explained: Problem[] = [];
  for (const slip of slips) {
    const covered = slip ? remaining.filter((problem) => contains(slip.covers, problem)) : [];
    if (!slip || covered.length === 0 || covered.some(isSyntax)) continue;
    remaining = remaining.filter((problem) => !covered.includes(problem));
    explained.push(
      swallowsComment(document, slip.problem) ? { ...slip.problem, fix: undefined } : slip.problem,
    );
  }
  return [...remaining, ...explained];
}

function swallowsComment({ text, trivia }: Document, { fix }: Problem): boolean {
  return trivia.some((comment) =>
    fix?.edits.some(
      (edit) => contains(edit, comment) && !edit.text.includes(textOf(text, comment)),
    ),
  );
}
