// Finds the marker lines of an SQL migration. The same words inside a string are no marker.
import { type SqlParser, SqlSyntaxError } from "./parser";

export interface Marker {
  readonly kind: "forward" | "backward" | "no transaction";
  readonly start: number;
  readonly end: number;
}

const MARKER_LINE = /^[^\S\r\n]*--[ \t]*(forward|backward|no[ -]transaction)[ \t]*:?[ \t]*$/gim;

export function markersOf(text: string, parser: SqlParser): Marker[] {
  const markers: Marker[] = [];
  for (const { 0: line, 1: words = "", index: start } of text.matchAll(MARKER_LINE)) {
    if (!isComplete(text.slice(markers.at(-1)?.end ?? 0, start), parser)) continue;
    const word = words.toLowerCase();
    const kind = word === "forward" || word === "backward" ? word : "no transaction";
    markers.push({ kind, start, end: start + line.length });
  }
  return markers;
}

/** Whether the text ends outside any string, quoted name or block comment. */
function isComplete(text: string, parser: SqlParser): boolean {
  try {
    parser.tokens(text);
    return true;
  } catch (error) {
    if (error instanceof SqlSyntaxError) return false;
    throw error;
  }
}

export interface Part {
  readonly start: number;
  readonly end: number;
  readonly outsideTransaction: boolean;
}

/** The forward part is all that is not under `-- BACKWARD`, so no statement is ever left out. */
export function partsOf(text: string, markers: readonly Marker[]): [Part, Part | undefined] {
  const forward = markers.find(({ kind }) => kind === "forward");
  const backward = markers.find(({ kind }) => kind === "backward");
  const directives = markers.filter(({ kind }) => kind === "no transaction");
  const heading = forward?.start ?? 0;
  const part = (start: number, end: number): Part => ({
    start,
    end,
    outsideTransaction: directives.some(
      (directive) => directive.end <= heading || (directive.start >= start && directive.end <= end),
    ),
  });
  return [part(0, backward?.start ?? text.length), backward && part(backward.end, text.length)];
}
