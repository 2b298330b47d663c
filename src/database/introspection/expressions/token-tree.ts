// SQL's tokens, nested by their parentheses and brackets.
import { type SqlToken, isToken, sqlTokens } from "../../../schema/sql-tokens";

export interface Group {
  readonly kind: "(" | "[";
  readonly items: readonly Piece[];
  /** With the brackets. */
  readonly start: number;
  readonly end: number;
}

export type Piece = SqlToken | Group;

export function tokenTree(sql: string): Piece[] {
  const tokens = sqlTokens(sql).values();
  const readUntilClosed = (): { items: Piece[]; end: number } => {
    const items: Piece[] = [];
    for (let next = tokens.next(); !next.done; next = tokens.next()) {
      const token = next.value;
      if (isToken(token, ")", "]")) return { items, end: token.end };
      const kind = token.value === "(" ? "(" : "[";
      items.push(
        isToken(token, "(", "[") ? { kind, start: token.start, ...readUntilClosed() } : token,
      );
    }
    return { items, end: sql.length };
  };
  return readUntilClosed().items;
}

export function isGroup(piece: Piece | undefined): piece is Group {
  return piece?.kind === "(" || piece?.kind === "[";
}

/** Whether the piece is one of these words or symbols. */
export function isWord(piece: Piece | undefined, ...texts: string[]): boolean {
  return !isGroup(piece) && isToken(piece, ...texts);
}

export function textOf(sql: string, pieces: readonly Piece[]): string {
  return sql.slice(pieces[0]?.start ?? 0, pieces.at(-1)?.end ?? 0);
}

export function splitAt(pieces: readonly Piece[], ...separators: string[]): Piece[][] {
  const parts: Piece[][] = pieces.length === 0 ? [] : [[]];
  for (const piece of pieces) {
    if (isWord(piece, ...separators)) parts.push([]);
    else parts.at(-1)?.push(piece);
  }
  return parts;
}

export function withoutOuterParentheses(sql: string): string {
  const [only, ...rest] = tokenTree(sql);
  if (only?.kind !== "(" || rest.length > 0 || splitAt(only.items, ",").length > 1) return sql;
  return withoutOuterParentheses(textOf(sql, only.items));
}
