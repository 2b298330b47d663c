// Replaces the reader's "expected …" errors by a message with a fix, where the text shows what the
// writer meant. Common mistakes are looked for only where there are errors already.
import { contains, textOf } from "../../edn/edit";
import type { Document, Problem, Span } from "../../edn/node";
import type { Schema } from "../../schema/schema";
import { itemsOf, type Written, writtenAtTopLevel, writtenInModel } from "../source-map/written";
import type { FileSource } from "../read/read-file";
import { formMistake } from "./in-declarations";
import { fileMistake, modelMistake } from "./in-files";
import { optionMistakes } from "./in-options";
import type { CommonMistake } from "./common-mistake";

/** With more errors than this, nobody reads each one. */
const MOST_EXPLAINED = 200;

export function explainCommonMistakes(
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
  const mistakes: (CommonMistake | undefined)[] = [
    fileMistake(document),
    ...items.map((item, index) =>
      hasError(item) || hasError(items[index + 1]) ? modelMistake(text, items, index) : undefined,
    ),
    ...written.flatMap((own) =>
      hasError(own.form) ? [formMistake(own, around), ...optionMistakes(own, around)] : [],
    ),
  ];

  // Unbalanced brackets make the tree a guess, so their errors are never replaced.
  const isSyntax = (problem: Problem): boolean =>
    document.problems.includes(problem) && problem.code !== "invalid-keyword";
  let remaining = problems;
  const explained: Problem[] = [];
  for (const mistake of mistakes) {
    const covered = mistake ? remaining.filter((problem) => contains(mistake.covers, problem)) : [];
    if (!mistake || covered.length === 0 || covered.some(isSyntax)) continue;
    remaining = remaining.filter((problem) => !covered.includes(problem));
    explained.push(
      swallowsComment(document, mistake.problem)
        ? { ...mistake.problem, fix: undefined }
        : mistake.problem,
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
