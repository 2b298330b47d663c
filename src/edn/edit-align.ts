import { endOfLine } from "./characters";
import { applyTextEdits, deletion, growthOf, insertion, offsetAfter, revise } from "./edit";
import { columnOf, formsAround, laterLines } from "./edit-layout";
import { type Document, isCollection, type TextEdit } from "./node";

/**
 * Adds to edits what keeps the text aligned. Where one pushes an opening bracket along its line,
 * the lines that hang below that bracket go with it.
 */
export function keepAligned(document: Document, edits: readonly TextEdit[]): TextEdit[] {
  const shifts = new Map<number, number>();
  for (const edit of edits) {
    const shift = shiftOf(document.text, edit);
    if (shift === 0) continue;
    for (const line of hangingLines(document, edit.end)) {
      shifts.set(line, (shifts.get(line) ?? 0) + shift);
    }
  }

  const indents: TextEdit[] = [];
  for (const [line, shift] of shifts) {
    const end = line + indentWidth(document.text, line);
    const isRewritten = edits.some((edit) => edit.start < end && edit.end >= line);
    if (isRewritten || shift === 0 || end - line + shift < 0) continue;
    const start = offsetAfter(edits, line - 1) + 1;
    indents.push(shift > 0 ? insertion(start, " ".repeat(shift)) : deletion(start, start - shift));
  }
  return [...revise({ text: applyTextEdits(document.text, edits), edits }, indents).edits];
}

/** How far an edit moves what follows it on its last line. */
function shiftOf(text: string, edit: TextEdit): number {
  const lastBreak = edit.text.lastIndexOf("\n");
  if (lastBreak < 0 && !text.slice(edit.start, edit.end).includes("\n")) return growthOf(edit);
  const column = edit.text.length + (lastBreak < 0 ? columnOf(text, edit.start) : -lastBreak - 1);
  return column - columnOf(text, edit.end);
}

function indentWidth(text: string, line: number): number {
  let end = line;
  while (text[end] === " ") end++;
  return end - line;
}

/** The later lines of a collection that opens after `offset`, if they are aligned to its bracket. */
function hangingLines(document: Document, offset: number): number[] {
  const { text } = document;
  const open = formsAround(document, endOfLine(text, offset)).find(({ start }) => start >= offset);
  if (!isCollection(open)) return [];
  const column = columnOf(text, open.start);
  const lines = laterLines(document, open);
  const hanging = lines.filter((line) => indentWidth(text, line) >= column);
  const isFree = (line: number): boolean =>
    /^\s*(;|$)/.test(text.slice(line, endOfLine(text, line)));
  return lines.every((line) => hanging.includes(line) || isFree(line)) ? hanging : [];
}
