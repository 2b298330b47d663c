// Where brackets don't balance, indentation shows what the writer meant.
import { endOfLine, endsWord, isBlank } from "./characters";

export type Closer = "]" | "}" | ")";

/** What a first reading learned about a broken text, to guide the next. */
export interface Recovery {
  /** The opening quote of the string that lacks its end. */
  readonly unclosedString?: number;
  /** How many closing brackets of each kind are missing; below zero, how many are spare. */
  readonly missing?: Readonly<Record<Closer, number>>;
  /** Brackets before this offset were fine, however they are indented. */
  readonly from?: number;
}

/** A longer line was not laid out by hand, so its columns are no guide. */
const LONGEST_LINE = 1000;

function lineStartOf(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && offset - start < LONGEST_LINE && text[start - 1] !== "\n") start--;
  return start;
}

/** The column that a bracket's contents stay to the right of, on the lines that follow. */
export function marginOf(text: string, bracket: number): number {
  const lineStart = lineStartOf(text, bracket);
  const line = text.slice(lineStart, lineStart + LONGEST_LINE).split("\n", 1)[0] ?? "";
  const column = bracket - lineStart;
  // `:author [` and `:author {:fields [` indent their contents as JSON does; `[:id :serial {` is
  // a field being typed.
  const hangs =
    !line.slice(0, column).includes("[") && /^([[{(]|\{.*[[{(])\s*$/.test(line.slice(column));
  return hangs ? line.search(/\S/) : column;
}

/** Whether the next line is still indented as the inside of a bracket that `closer` would end. */
export function closesTooEarly(text: string, bracket: number, closer: number): boolean {
  const lineEnd = endOfLine(text, closer);
  if (!/^[\s\])}]*(;|$)/.test(text.slice(closer, lineEnd))) return false;
  let next = lineEnd;
  while (next < text.length && isBlank(text.charCodeAt(next))) next++;
  return next < text.length && next - lineStartOf(text, next) > marginOf(text, bracket);
}

/** A string that spans lines and ends right before a word has run into the next one's start. */
export function ranIntoNextString(text: string, start: number, quote: number): boolean {
  const next = text.charCodeAt(quote + 1);
  const startsText =
    quote + 1 < text.length && (!endsWord(next) || '"{['.includes(text[quote + 1] ?? ""));
  return startsText && endOfLine(text, start) < quote;
}
