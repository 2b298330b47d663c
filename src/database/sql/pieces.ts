// Where SQL can be cut, so that the parser never gets more at once than its memory holds.
import { isToken, nextToken, type SqlToken } from "../../schema/sql-tokens";

/** In characters. The parser needs about 50 times that in memory, and has 1 GB. */
export const PIECE_LENGTH = 65_536;

export interface Piece {
  readonly sql: string;
  /** Added to a place in `sql`, it gives that place in the whole text. */
  readonly offset: number;
}

/** Each is whole statements. A long one is a single statement, or is long only by its comments. */
export function* piecesOf(text: string): Generator<Piece> {
  let offset = 0;
  let first = text.length > PIECE_LENGTH ? nextToken(text, 0) : undefined;
  while (first) {
    const end = endOfStatement(text, first);
    for (const cut of [first.start, end]) {
      if (end - offset <= PIECE_LENGTH) break;
      yield { sql: text.slice(offset, cut), offset };
      offset = cut;
    }
    first = nextToken(text, end);
  }
  yield { sql: text.slice(offset), offset };
}

/** After its semicolon. Those among a rule's actions, or in a function's standard body, end nothing. */
export function endOfStatement(text: string, first: SqlToken): number {
  const creates = isToken(first, "create");
  let depth = 0;
  let isInBody = false;
  let previous = first;
  for (let token: SqlToken | undefined = first; token; token = tokenAfter(text, token)) {
    if (creates) {
      depth += nestingOf(token);
      if (depth === 0 && isToken(token, "atomic") && isToken(previous, "begin")) isInBody = true;
      if (isToken(token, "end") && isToken(previous, ";", "atomic")) isInBody = false;
    }
    if (depth <= 0 && !isInBody && isToken(token, ";")) return token.end;
    previous = token;
  }
  return text.length;
}

/** An `INSERT … VALUES` as several, each with some of its rows. Any other statement stays whole. */
export function* rowPiecesOf(sql: string): Generator<Piece> {
  let head = "";
  let start = 0;
  let depth = 0;
  for (let token = nextToken(sql, 0); token; token = tokenAfter(sql, token)) {
    depth += nestingOf(token);
    if (depth !== 0 || isToken(token, ")")) continue;
    if (head === "") {
      if (!isToken(token, "values") || !/^insert\b/i.test(sql)) continue;
      head = sql.slice(0, (start = token.end));
    } else if (!isToken(token, ",")) {
      break;
    } else if (token.start - start > PIECE_LENGTH) {
      yield { sql: head + sql.slice(start, token.start), offset: start - head.length };
      start = token.end;
    }
  }
  yield { sql: head + sql.slice(start), offset: start - head.length };
}

/** The parser writes its tree as JSON, and aborts if that does not fit in 256 MB. */
const MOST_TREE_BYTES = 200_000_000;
/** JSON takes up to five more bytes for each of these. */
const ESCAPED = /[\p{Cc}"\\<>]/gu;

export function isTooLarge(sql: string): boolean {
  let bytes = Buffer.byteLength(sql) + 5 * (sql.length - sql.replace(ESCAPED, "").length);
  for (let token = nextToken(sql, 0); token; token = tokenAfter(sql, token)) {
    if ((bytes += treeBytesOf(token)) > MOST_TREE_BYTES) return true;
  }
  return false;
}

function treeBytesOf(token: SqlToken): number {
  if (isToken(token, "(", ")", ",")) return 0;
  return token.kind === "number" || token.kind === "string" ? 100 : 150;
}

function nestingOf({ kind, value }: SqlToken): number {
  return kind === "symbol" ? Number(value === "(") - Number(value === ")") : 0;
}

/** A string that continues an `E'…'` on the next line has its escapes, and is one token with it. */
function tokenAfter(sql: string, { kind, start, end }: SqlToken): SqlToken | undefined {
  const hasEscapes = kind === "string" && (sql[start] === "E" || sql[start] === "e");
  const next = nextToken(sql, end, hasEscapes);
  return hasEscapes && next?.kind === "string" ? { ...next, start } : next;
}
