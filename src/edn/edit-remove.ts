// Takes forms out of their collections. A comment outside a form is never removed with it.
import { endOfLine } from "./characters";
import { deletion, insertion, offsetAfter, replacement, revise, type Revision } from "./edit";
import {
  formsAround,
  indentOf,
  insideStart,
  lineBreaksIn,
  lineEndingOf,
  lineTail,
  partsIn,
  skipBlanks,
  startsLine,
} from "./edit-layout";
import { type CollectionNode, type Document, isCollection, type Node, type TextEdit } from "./node";
import { parse } from "./parse";

/** Removes items from whatever holds them. A map's key and its value go together. */
export function removeNodes(document: Document, nodes: readonly Node[]): TextEdit[] {
  let pending = outermost(nodes).map(({ start }) => start);
  let revision: Revision = { text: document.text, edits: [] };

  // Adjacent items share the blanks between them, so they are removed in different rounds.
  for (let current = document; pending.length > 0;) {
    const round: TextEdit[] = [];
    const later: number[] = [];
    let reach = -1;
    for (const start of pending) {
      const edits = removeAt(current, start);
      if (edits.some((edit) => edit.start <= reach)) later.push(start);
      else {
        round.push(...edits);
        reach = skipBlanks(current.text, Math.max(start, ...edits.map(({ end }) => end)));
      }
    }
    revision = revise(revision, round);
    pending = later
      .filter((start) => !round.some((edit) => edit.start <= start && start < edit.end))
      .map((start) => offsetAfter(round, start));
    if (pending.length > 0) current = parse(revision.text);
  }
  return [...revision.edits];
}

function outermost(nodes: readonly Node[]): Node[] {
  let reach = -1;
  return nodes
    .toSorted((left, right) => left.start - right.start)
    .filter(({ start, end }) => {
      if (start < reach) return false;
      reach = end;
      return true;
    });
}

function removeAt(document: Document, start: number): TextEdit[] {
  const path = formsAround(document, start);
  const collection = path[path.findIndex((node) => node.start === start) - 1];
  if (!isCollection(collection)) return [];
  const index = partsIn(collection).findLastIndex((part) => part.start <= start);
  return removeItem(document, collection, index);
}

/** In a map, `index` counts entries. */
export function removeItem(
  document: Document,
  collection: CollectionNode,
  index: number,
): TextEdit[] {
  const { text } = document;
  const parts = partsIn(collection);
  const part = parts[index];
  if (!part) return [];
  const { start, end } = part;
  const previousPart = parts[index - 1]?.end ?? insideStart(collection);
  const trivia = document.trivia.findLast((piece) => piece.end <= start);
  const previous = Math.max(previousPart, trivia?.end ?? 0);
  const followsComment = trivia?.kind === "comment" && trivia.end === previous;
  const isFirst = previous === insideStart(collection);
  const next = skipBlanks(text, end);
  const breaksBefore = lineBreaksIn(text, previous, start);
  const breaksAfter = lineBreaksIn(text, end, next);

  const isLast = collection.closed ? next === collection.end - 1 : next >= collection.end;
  if (!isLast) {
    const endsLine = breaksBefore === 0 && text[next] === ";";
    const keepsGapAfter = !isFirst && (breaksAfter > breaksBefore || endsLine);
    return [keepsGapAfter ? deletion(previous, end) : deletion(start, next)];
  }
  if (!collection.closed) return [deletion(previous, end)];
  if (isFirst) return [deletion(previous, next)];
  if (breaksAfter > 0) return [deletion(previous, end)];

  // The closing brackets move up to the line before, unless a comment would swallow them.
  const tail = lineTail(text, next);
  if (followsComment) {
    const endsNeighboursLine =
      index > 0 && /^[ \t,]*$/.test(text.slice(previousPart, trivia.start));
    if (!endsNeighboursLine || !tail || tail.comment) return [deletion(start, next)];
    const closers = text.slice(next, tail.closers.end);
    return [insertion(previousPart, closers), deletion(previous, endOfLine(text, next))];
  }
  if (!tail?.comment || !startsLine(text, start)) return [deletion(previous, next)];
  const beforeComment = { start: tail.closers.end, end: tail.comment.start };
  const ownLine = lineEndingOf(text) + indentOf(text, start);
  return [deletion(previous, next), replacement(beforeComment, ownLine)];
}
