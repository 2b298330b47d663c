// Text edits as values: applying them, following an offset through them, and joining two rounds.
import type { Span, TextEdit } from "./node";

/** In the order of the text. Insertions at one offset keep the order they were given in. */
function sortEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((left, right) => left.start - right.start || left.end - right.end);
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

export function replacement({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

export function deletion(start: number, end: number): TextEdit {
  return { start, end, text: "" };
}

export function textOf(text: string, span: Span): string {
  return text.slice(span.start, span.end);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** How much longer an edit makes the text. */
export function growthOf(edit: TextEdit): number {
  return edit.text.length - (edit.end - edit.start);
}

export function applyTextEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let done = 0;
  for (const edit of sortEdits(edits)) {
    if (edit.start < done) throw new RangeError(`Text edits overlap at offset ${edit.start}.`);
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** Where the character at `offset` is after the edits, or where its replacement starts. */
export function offsetAfter(edits: readonly TextEdit[], offset: number): number {
  let moved = offset;
  for (const edit of edits) {
    if (edit.end <= offset) moved += growthOf(edit);
    else if (edit.start < offset) moved -= offset - edit.start;
  }
  return moved;
}

/** The spans of the inserted texts, after the edits. */
export function writtenSpans(edits: readonly TextEdit[]): Span[] {
  let growth = 0;
  return sortEdits(edits).map((edit) => {
    const start = edit.start + growth;
    growth += growthOf(edit);
    return { start, end: start + edit.text.length };
  });
}

/**
 * The edits that do at once what `first` and then `second` do, where `result` is the text after
 * both. Edits that touch become one.
 */
export function composeEdits(
  first: readonly TextEdit[],
  second: readonly TextEdit[],
  result: string,
): TextEdit[] {
  const sorted = sortEdits(first);
  // Both sets of edits, as spans in the text between `first` and `second`.
  const pieces = [
    ...writtenSpans(sorted).map((span, index) => {
      return { ...span, before: growthOf(sorted[index] as TextEdit), after: 0 };
    }),
    ...second.map((edit) => ({ ...edit, before: 0, after: growthOf(edit) })),
  ].sort((left, right) => left.start - right.start);

  const composed: TextEdit[] = [];
  let before = 0;
  let after = 0;
  let run: { start: number; resultStart: number; end: number } | undefined;
  for (const [index, piece] of pieces.entries()) {
    run ??= { start: piece.start - before, resultStart: piece.start + after, end: piece.end };
    run.end = Math.max(run.end, piece.end);
    before += piece.before;
    after += piece.after;
    if ((pieces[index + 1]?.start ?? Infinity) <= run.end) continue;
    const text = result.slice(run.resultStart, run.end + after);
    composed.push({ start: run.start, end: run.end - before, text });
    run = undefined;
  }
  return composed;
}

/** A text after several rounds of edits, with those edits composed into one set. */
export interface Revision {
  readonly text: string;
  readonly edits: readonly TextEdit[];
}

export function revise(revision: Revision, edits: readonly TextEdit[]): Revision {
  const text = applyTextEdits(revision.text, edits);
  return { text, edits: composeEdits(revision.edits, edits, text) };
}
