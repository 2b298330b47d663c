// PostgreSQL's own parser. It is WebAssembly, so it loads only when it is first asked for.
import type * as LibpgQuery from "libpg-query";
import { sqlTokens } from "../../schema/sql-tokens";
import { offsetOfCharacter } from "../connection/batch";
import { messageOf } from "../connection/connection-failure";
import { DatabaseError } from "../errors";
import { isTooLarge, type Piece, PIECE_LENGTH, piecesOf, rowPiecesOf } from "./pieces";

type Library = typeof LibpgQuery;
export type SqlNode = LibpgQuery.Node;

export interface ParsedStatement {
  /** Its text, without the comments before it and without its semicolon. */
  readonly sql: string;
  /** Where it starts in the text, in UTF-16 code units. Locations inside `node` count bytes. */
  readonly offset: number;
  /** That of a long `INSERT` has only its last rows. */
  readonly node: SqlNode;
  /** It is too large for the parser. Its `node` is a `DO` block, since it may do anything. */
  readonly isUnread?: true;
}

export interface SqlParser {
  /**
   * Parses piece by piece as it is iterated, and throws `SqlSyntaxError` then. `offset` is where
   * the text starts in its file.
   */
  split(text: string, offset?: number): Iterable<ParsedStatement>;
}

export class SqlSyntaxError extends DatabaseError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

let loading: Promise<SqlParser> | undefined;

export function loadSqlParser(): Promise<SqlParser> {
  return (loading ??= import("libpg-query").then(async (library) => {
    await library.loadModule();
    return { split: (text, offset = 0) => split(library, text, offset) };
  }));
}

function* split(library: Library, text: string, start: number): Generator<ParsedStatement> {
  for (const { sql, offset } of piecesOf(text)) {
    const read = sql.length > PIECE_LENGTH ? splitLong : splitPiece;
    yield* read(library, { sql, offset: start + offset });
  }
}

function splitLong(library: Library, { sql, offset }: Piece): ParsedStatement[] {
  const whole = { sql: sql.replace(/;$/, "").trimEnd(), offset };
  let statements: ParsedStatement[] = [];
  for (const rows of rowPiecesOf(sql)) {
    const piece = { sql: rows.sql, offset: offset + rows.offset };
    if (isTooLarge(piece.sql)) {
      checkBeginning(library, piece);
      return [{ ...whole, node: { DoStmt: {} }, isUnread: true }];
    }
    statements = splitPiece(library, piece);
    if (rows.sql.length === sql.length) return statements;
  }
  return statements.map(({ node }) => ({ ...whole, node }));
}

function checkBeginning(library: Library, { sql, offset }: Piece): void {
  // A quote or parenthesis that is left open makes one statement of all that follows it.
  const head = sql.slice(0, PIECE_LENGTH);
  try {
    parse(library, { sql: head, offset });
  } catch (error) {
    // An error at its last tokens comes from the cut.
    const soundEnd = offset + (sqlTokens(head).at(-3)?.start ?? 0);
    if (!(error instanceof SqlSyntaxError) || error.offset < soundEnd) throw error;
  }
}

function splitPiece(library: Library, piece: Piece): ParsedStatement[] {
  if (piece.sql.trim() === "") return [];
  const { stmts = [] } = parse(library, piece);
  const bytes = Buffer.from(piece.sql);
  let byte = 0;
  let { offset } = piece;
  return stmts.flatMap(({ stmt, stmt_location: start = 0, stmt_len: length }) => {
    offset += bytes.toString("utf8", byte, start).length;
    byte = start;
    const sql = bytes.toString("utf8", start, length ? start + length : undefined).trimEnd();
    return stmt ? [{ sql, offset, node: stmt }] : [];
  });
}

function parse(library: Library, { sql, offset }: Piece): LibpgQuery.ParseResult {
  try {
    return library.parseSync(sql);
  } catch (error) {
    if (error instanceof RangeError)
      throw new SqlSyntaxError("A statement is nested too deeply", offset);
    const position = library.hasSqlDetails(error)
      ? offsetOfCharacter(sql, error.sqlDetails?.cursorPosition ?? 0)
      : Math.max(0, sql.indexOf("\0"));
    throw new SqlSyntaxError(messageOf(error), offset + position);
  }
}
