// PostgreSQL writes a few constructs back in a form that it then reads as something slightly
// different. This rewrites them, so that a rebuilt database has the very same definitions.
import {
  type Group,
  inParentheses,
  isGroup,
  isWord,
  type Nodes,
  splitAt,
  textOf,
  type TokenNode,
  tokenTree,
} from "../../../schema/sql-names/nodes";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const AFTER_SELECT_LIST = ["from", "where", "union", "intersect", "except", "order", "limit", ";"];

/** Takes an expression or query as PostgreSQL wrote it. */
export function stableSql(sql: string): string {
  const edits = editsIn(sql, tokenTree(sql)).sort((left, right) => right.start - left.start);
  return edits.reduce(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    sql,
  );
}

function editsIn(sql: string, pieces: Nodes): Edit[] {
  const inner = pieces.flatMap((piece, index) => {
    if (!isGroup(piece)) return [];
    const follower = index === 0 ? pieces[1] : undefined;
    const joiner = ["and", "or"].find((word) => isWord(follower, word));
    const nested = joiner && piece.items.some((item) => isWord(item, joiner));
    if (nested) return keepNested(sql, piece, joiner);
    const isList = isWord(pieces[index - 1], "any", "all");
    return [...(isList ? withoutArrayCast(piece) : []), ...editsIn(sql, piece.items)];
  });
  return [...inner, ...keepUnnamed(pieces)];
}

/**
 * `x IN ('a', 'b')` on a varchar comes back as `ANY ((ARRAY[…])::text[])`. Written out, that cast
 * would go to each element; left out, PostgreSQL puts it back where it was.
 */
function withoutArrayCast({ items, end }: Group): Edit[] {
  const [value = [], type, ...more] = splitAt(items, "::");
  const [first] = value;
  const [word, elements, ...rest] = (value.length === 1 && inParentheses(first)) || value;
  const isArray =
    isWord(word, "array") &&
    isGroup(elements) &&
    elements.value === "[" &&
    elements.items.length > 0;
  if (!isArray || !first || !word || !type || more.length + rest.length > 0) return [];
  return [
    { start: first.start, end: word.start, text: "" },
    { start: elements.end, end: end - 1, text: "" },
  ];
}

/** `x BETWEEN 1 AND 2 AND y` comes back as `((x >= 1 AND x <= 2) AND y)`, which is read flat. */
function keepNested(sql: string, group: Group, joiner: string): Edit[] {
  const [lowSign, highSign] = joiner === "and" ? [">=", "<="] : ["<", ">"];
  const sides = (piece: TokenNode | undefined, sign: string): string[] =>
    splitAt(inParentheses(piece) ?? [], sign).map((side) => textOf(sql, side));
  const [value, low] = sides(group.items[0], lowSign);
  const [again, high] = sides(group.items[2], highSign);
  if (group.items.length === 3 && low && high && value === again) {
    const between = `(${value} ${joiner === "and" ? "" : "NOT "}BETWEEN ${low} AND ${high})`;
    return [{ start: group.start, end: group.end, text: stableSql(between) }];
  }
  // A cast to its own type leaves no trace, but keeps the parser from flattening.
  return [...editsIn(sql, group.items), { start: group.end, end: group.end, text: "::boolean" }];
}

/** `SELECT 'a'` comes back as `SELECT 'a'::text`, which would name the column after the type. */
function keepUnnamed(pieces: Nodes): Edit[] {
  return splitAt(pieces, "select")
    .slice(1)
    .flatMap((query) => splitAt(splitAt(query, ...AFTER_SELECT_LIST)[0] ?? [], ","))
    .flatMap((column) => {
      const [value, cast, ...type] = column;
      const isConstant = (value?.kind === "string" || isWord(value, "null")) && isWord(cast, "::");
      const isAlone = type.every((piece) => piece.kind !== "symbol" && !isWord(piece, "as"));
      const end = type.at(-1)?.end;
      return isConstant && isAlone && end ? [{ start: end, end, text: ' AS "?column?"' }] : [];
    });
}
