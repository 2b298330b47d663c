// A comment that is meant as a marker, but is not one, leaves SQL in the wrong part. It is refused,
// not read as a marker: stored checksums cover the forward part as `partsOf` finds it.
import { lastToken } from "../../schema/sql-tokens";
import { type Resemblance, resemblancesOf } from "./marker-words";
import type { ParsedStatement } from "./parser";
import { type Marker, partsOf } from "./parts";

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface MarkerProblem extends Span {
  readonly message: string;
}

const MESSAGES: Readonly<Record<Resemblance["kind"], string>> = {
  backward:
    "The line that begins the backward part must be exactly -- BACKWARD, and there is only one. " +
    "As it is, the SQL below this comment runs forward. If that is meant, or a database has " +
    "applied this migration and so has run that SQL, remove the comment: that keeps the checksum.",
  forward:
    "The line that begins the forward part must be exactly -- FORWARD, above -- BACKWARD. " +
    "If this is only a comment, or a database has applied this migration, remove the comment: " +
    "that keeps the checksum.",
  "no transaction":
    "This part runs in a transaction, unless it has a line that is exactly -- NO TRANSACTION. " +
    "Write that, or remove this comment. Either keeps the checksum.",
};

/** What is kept of a statement, whose tree is too large to keep for a whole file. */
export interface Outline extends Span {
  readonly onlyAdds: boolean;
}

export function outlineOf(statement: ParsedStatement): Outline {
  const { sql, offset } = statement;
  const length = /--|\/\*/.test(sql) ? (lastToken(sql)?.end ?? 0) : sql.length;
  return { start: offset, end: offset + length, onlyAdds: onlyAdds(statement) };
}

/** `statements` are those of both parts, in order. */
export function markerProblems(
  text: string,
  markers: readonly Marker[],
  statements: readonly Outline[],
): MarkerProblem[] {
  const headings = markers.filter(({ kind }) => kind === "forward" || kind === "backward");
  const misplaced = headings.filter(({ kind }, index) => {
    const previous = headings[index - 1]?.kind;
    return previous === "backward" || previous === kind;
  });
  const message = "A migration has one -- FORWARD line, and after it one -- BACKWARD line.";
  if (misplaced.length > 0) return misplaced.map(({ start, end }) => ({ message, start, end }));

  const misspelt = markers.find(({ kind }) => kind === "misspelt");
  if (misspelt && !headings.some(({ kind }) => kind === "backward")) {
    return [{ message: MESSAGES.backward, start: misspelt.start, end: misspelt.end }];
  }

  const [forward] = partsOf(text, markers);
  const forwardOnlyAdds = statements.every((one) => one.onlyAdds || one.start >= forward.end);
  return commentsBetween(text, statements).flatMap((comment) => {
    const marker = markers.find(({ start }) => start === comment.start);
    if (marker && marker.kind !== "misspelt") return [];
    const words = text.slice(comment.start + 2, comment.end);
    const meant = resemblancesOf(words).find((one) =>
      misleads(one, comment, { text, markers, statements, forwardOnlyAdds }),
    );
    return meant ? [{ start: comment.start, end: comment.end, message: MESSAGES[meant.kind] }] : [];
  });
}

interface Comment extends Span {
  /** Where the statement after it starts. */
  readonly next: number;
}

interface File {
  readonly text: string;
  readonly markers: readonly Marker[];
  readonly statements: readonly Outline[];
  readonly forwardOnlyAdds: boolean;
}

/** Whether the file would do something else if the comment were the marker that it resembles. */
function misleads({ kind, form }: Resemblance, comment: Comment, file: File): boolean {
  const { text, markers, statements } = file;
  const hasSqlBefore = (end: number): boolean => (statements[0]?.start ?? Infinity) < end;
  const [forward, backward] = partsOf(text, markers);
  const part = backward && comment.start >= backward.start ? backward : forward;
  const canUndo = backward !== undefined && (statements.at(-1)?.start ?? -1) >= backward.start;
  const heading = markers.find((marker) => marker.kind === "forward")?.start ?? -1;
  const hasSqlBelow = comment.next < (comment.start < heading ? heading : part.end);
  const written = text.slice(comment.start, comment.end);

  if (kind === "no transaction") return !part.noTransaction;
  if (kind === "forward") {
    if (form === "label" || !hasSqlBelow) return false;
    if (part === backward) return form === "marker" || !hasSqlBefore(forward.end);
    // Above `-- FORWARD`, the directive would hold for the backward part too.
    const isBelowDirective = markers.some(
      (marker) => marker.kind === "no transaction" && marker.end <= comment.start,
    );
    const isFirst = heading < 0 && !hasSqlBefore(comment.start);
    return isFirst && isBelowDirective && canUndo && !backward.noTransaction;
  }
  if (part === backward || !hasSqlBelow) return false;
  if (form === "marker") return true;
  if (canUndo) return false;
  if (form === "label" && file.forwardOnlyAdds) return false;
  // Above all SQL, such words are the title of a migration that undoes an earlier one.
  if (form === "label" || /undo|rever|roll/i.test(written)) return hasSqlBefore(comment.start);
  // After a statement, such a word rather describes it: `… VALUES (-1); -- down`.
  const line = text.slice(text.lastIndexOf("\n", comment.start) + 1, comment.start);
  return line.trim() === "" || !/^\W*(?:back|down)\W*$/i.test(written);
}

/** Where all statements only add, none of them undoes another. */
function onlyAdds({ sql, node }: ParsedStatement): boolean {
  if ("InsertStmt" in node) {
    const { withClause, onConflictClause } = node.InsertStmt;
    return !withClause && onConflictClause?.action !== "ONCONFLICT_UPDATE";
  }
  return /^create\s+(?!or\s)/i.test(sql);
}

/** Comments inside a statement, such as in a function's body, are never meant as markers. */
function commentsBetween(text: string, statements: readonly Outline[]): Comment[] {
  return [0, ...statements.map(({ end }) => end)].flatMap((from, index) => {
    const next = statements[index]?.start ?? Infinity;
    const gap = text.slice(from, next);
    const comments: Comment[] = [];
    let [depth, start] = [0, 0];
    const pattern = /\/\*|\*\/|--/g;
    for (let found = pattern.exec(gap); found; found = pattern.exec(gap)) {
      if (depth === 0) start = found.index;
      if (found[0] !== "--") depth += found[0] === "/*" ? 1 : -1;
      else if (depth === 0) pattern.lastIndex = start + gap.slice(start).search(/[\r\n]|$/);
      if (depth === 0) comments.push({ start: from + start, end: from + pattern.lastIndex, next });
    }
    return comments;
  });
}
