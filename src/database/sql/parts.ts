// Finds the marker lines of an SQL migration. The same words inside a string are no marker.
import { lastToken } from "../../schema/sql-tokens";

export interface Marker {
  /** `misspelt` is a comment that is probably meant as `-- BACKWARD`. */
  readonly kind: "forward" | "backward" | "no transaction" | "misspelt";
  readonly start: number;
  readonly end: number;
}

const MARKERS: readonly (readonly [Marker["kind"], RegExp])[] = [
  ["forward", /^--\s*forward[\s:]*$/i],
  ["backward", /^--\s*backward[\s:]*$/i],
  ["no transaction", /^--\s*no[ -]transaction\s*$/i],
  ["misspelt", /^--[-\s]*BACKWARD/],
  ["misspelt", /^--[-\s]*backwards?\W*$/i],
];

/** A comment alone on its line, or `-- BACKWARD` after the end of a statement. */
const COMMENT = /--(?:(?<=^[^\S\r\n]*--)|(?<=;[ \t]*--)(?=[ \t]*BACKWARD)).*/gm;

export function markersOf(text: string): Marker[] {
  const markers: Marker[] = [];
  for (const { 0: comment, index: start } of text.matchAll(COMMENT)) {
    const kind = MARKERS.find(([, pattern]) => pattern.test(comment))?.[0];
    if (kind && isComplete(text.slice(markers.at(-1)?.end ?? 0, start))) {
      markers.push({ kind, start, end: start + comment.length });
    }
  }
  return markers;
}

/** Whether the text ends in no string, quoted name or comment, so that a token can follow. */
function isComplete(text: string): boolean {
  return lastToken(`${text} ;`)?.start === text.length + 1;
}

export interface Part {
  readonly start: number;
  readonly end: number;
  readonly noTransaction: boolean;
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
    noTransaction: directives.some(
      (directive) => directive.end <= heading || (directive.start >= start && directive.end <= end),
    ),
  });
  return [part(0, backward?.start ?? text.length), backward && part(backward.end, text.length)];
}
