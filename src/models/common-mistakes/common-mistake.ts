import { replacement, textOf } from "../../edn/edit";
import type { Problem, Span, TextEdit } from "../../edn/node";
import type { Schema } from "../../schema/schema";
import { changeTo, error } from "../problems";

/** A habit from SQL, JSON or another tool. Its problem replaces all errors within `covers`. */
export interface CommonMistake {
  readonly problem: Problem;
  readonly covers: Span;
}

export interface Surroundings {
  readonly text: string;
  readonly schema: Schema;
}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** A mistake that is fixed by replacing `at` with `text`. */
export function rewrite(
  at: Span,
  code: string,
  cause: string,
  text: string,
  covers = at,
): CommonMistake {
  return { problem: error(at, code, `${cause} Write ${text}.`, changeTo(at, text)), covers };
}

export function repair(
  at: Span,
  message: string,
  title: string,
  edits: readonly TextEdit[],
  covers = at,
): CommonMistake {
  return { problem: error(at, "bad-value", message, { title, edits }), covers };
}

/** Removes the brackets at the end of one collection and the start of the next. */
export function joining(text: string, first: Span, second: Span): TextEdit[] {
  const gap = textOf(text, { start: first.end, end: second.start });
  return [replacement({ start: first.end - 1, end: second.start + 1 }, gap || " ")];
}
