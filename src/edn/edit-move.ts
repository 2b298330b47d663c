import { endOfLine } from "./characters";
import { deletion, revise, type Revision } from "./edit";
import { insertItem } from "./edit-insert";
import {
  formsAround,
  indentOf,
  liftOut,
  lineBreaksIn,
  lineEndingOf,
  lineTail,
  partsIn,
  skipBlanks,
  startsLine,
  startWithComments,
} from "./edit-layout";
import { removeItem } from "./edit-remove";
import { type CollectionNode, type Document, isCollection, type Span, type TextEdit } from "./node";
import { parse } from "./parse";

/** Moves an item so that it ends up at `to`, with the comments above it and at its line's end. */
export function moveItem(
  document: Document,
  collection: CollectionNode,
  from: number,
  to: number,
): TextEdit[] {
  const { text } = document;
  const parts = partsIn(collection);
  const part = parts[from];
  if (!part || from === to) return [];

  const start = startWithComments(document, part.start);
  const source = liftOut(document, { start, end: part.end });
  const tail = from === 0 || startsLine(text, part.start) ? lineTail(text, part.end) : undefined;
  const remark = tail?.comment && { start: tail.closers.end, end: tail.comment.end };
  const isStacked = lineBreaksIn(text, parts[0]?.end ?? 0, parts.at(-1)?.start ?? 0) > 0;

  const comments = [
    deletion(start, part.start),
    ...(remark ? [deletion(remark.start, remark.end)] : []),
  ];
  const steps: Step[] = [
    (now, list) => removeItem(now, list, from),
    (now, list) => insertItem(now, list, to, source, isStacked ? "line" : "space"),
  ];
  if (remark) {
    const comment = text.slice(remark.start, remark.end);
    steps.push((now, list) => remarkOn(now, partsIn(list)[to] ?? list, comment));
  }
  let revision: Revision = revise({ text, edits: [] }, comments);
  for (const step of steps) {
    const now = revision.text === text ? document : parse(revision.text);
    const list = formsAround(now, collection.start).at(-1);
    if (isCollection(list)) revision = revise(revision, step(now, list));
  }
  return revision.edits.filter((edit) => edit.start < edit.end || edit.text !== "");
}

type Step = (document: Document, collection: CollectionNode) => TextEdit[];

function remarkOn({ text }: Document, part: Span, remark: string): TextEdit[] {
  const tail = lineTail(text, part.end);
  if (tail && !tail.comment) {
    return [{ start: tail.closers.end, end: endOfLine(text, part.end), text: remark }];
  }
  // The line has more code, which goes on a new line so that the comment doesn't swallow it.
  const gap = { start: part.end, end: skipBlanks(text, part.end) };
  return [{ ...gap, text: remark + lineEndingOf(text) + indentOf(text, part.start) }];
}
