// PostgreSQL's own parser. It is WebAssembly, so it loads only when it is first asked for.
import type * as LibpgQuery from "libpg-query";
import { offsetOfCharacter } from "../connection/batch";
import { messageOf } from "../connection/connection-failure";
import { DatabaseError } from "../errors";

export type SqlNode = LibpgQuery.Node;

export interface ParsedStatement {
  /** Its text, without the comments before it and without its semicolon. */
  readonly sql: string;
  /** Where it starts in the text, in UTF-16 code units. Locations inside `node` count bytes. */
  readonly offset: number;
  readonly node: SqlNode;
}

export interface SqlParser {
  /** Throws `SqlSyntaxError`. */
  split(text: string): ParsedStatement[];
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
    return { split: (text) => split(library, text) };
  }));
}

function split(library: typeof LibpgQuery, text: string): ParsedStatement[] {
  if (text.trim() === "") return [];
  const { stmts = [] } = parse(library, text);
  const bytes = Buffer.from(text);
  let byte = 0;
  let offset = 0;
  return stmts.flatMap(({ stmt, stmt_location: start = 0, stmt_len: length }) => {
    offset += bytes.toString("utf8", byte, start).length;
    byte = start;
    const sql = bytes.toString("utf8", start, length ? start + length : undefined).trimEnd();
    return stmt ? [{ sql, offset, node: stmt }] : [];
  });
}

function parse(library: typeof LibpgQuery, text: string): LibpgQuery.ParseResult {
  try {
    return library.parseSync(text);
  } catch (error) {
    if (error instanceof RangeError)
      throw new SqlSyntaxError("A statement is nested too deeply", 0);
    const offset = library.hasSqlDetails(error)
      ? offsetOfCharacter(text, error.sqlDetails?.cursorPosition ?? 0)
      : Math.max(0, text.indexOf("\0"));
    throw new SqlSyntaxError(messageOf(error), offset);
  }
}
