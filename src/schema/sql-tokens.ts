// A lexer for the SQL that models hold as text. It finds names, and parses nothing: unlike
// PostgreSQL's own parser it needs no loading, and it takes fragments and half-typed text.

export interface SqlToken {
  readonly kind: "word" | "quoted-name" | "string" | "number" | "symbol";
  /** A word in lower case, a quoted name or string without its quotes, or else the text. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const LETTER = "A-Za-z_\\u0080-\\uffff";
const SPACE = /[ \t\r\n\f]+|--[^\r\n]*/y;
const WORD = new RegExp(`[${LETTER}][${LETTER}0-9$]*`, "y");
const DOLLAR_TAG = new RegExp(`\\$(?:[${LETTER}][${LETTER}0-9]*)?\\$`, "y");
const NUMBER = /(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /::|(?:(?!--|\/\*)[-+*/<>=~!@#%^&|`?])+|[^]/y;

function matchAt(pattern: RegExp, sql: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.test(sql) ? sql.slice(start, pattern.lastIndex) : undefined;
}

function endOfComment(sql: string, start: number): number {
  let depth = 0;
  for (let offset = start; offset < sql.length; offset++) {
    if (sql.startsWith("/*", offset)) depth++;
    else if (sql.startsWith("*/", offset)) depth--;
    else continue;
    offset++;
    if (depth === 0) return offset + 1;
  }
  return sql.length;
}

function readQuoted(sql: string, start: number, opening: number, hasEscapes: boolean): SqlToken {
  const quote = sql.charAt(opening);
  let close = opening + 1;
  while (close < sql.length && (sql[close] !== quote || sql[close + 1] === quote)) {
    close += sql[close] === quote || (hasEscapes && sql[close] === "\\") ? 2 : 1;
  }
  const value = sql.slice(opening + 1, close).replaceAll(quote + quote, quote);
  const end = Math.min(close + 1, sql.length);
  return { kind: quote === '"' ? "quoted-name" : "string", value, start, end };
}

function readToken(sql: string, start: number, hasEscapes: boolean): SqlToken {
  const token = (kind: SqlToken["kind"], value: string): SqlToken => {
    return { kind, value, start, end: start + value.length };
  };
  const first = sql[start];
  if (first === "'" || first === '"')
    return readQuoted(sql, start, start, hasEscapes && first === "'");
  if ((first === "e" || first === "E") && sql[start + 1] === "'")
    return readQuoted(sql, start, start + 1, true);

  const tag = first === "$" && matchAt(DOLLAR_TAG, sql, start);
  if (tag) {
    const found = sql.indexOf(tag, start + tag.length);
    const close = found < 0 ? sql.length : found;
    const end = Math.min(close + tag.length, sql.length);
    return { kind: "string", value: sql.slice(start + tag.length, close), start, end };
  }
  const word = matchAt(WORD, sql, start);
  if (word)
    return token(
      "word",
      word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
    );
  const number = matchAt(NUMBER, sql, start);
  return number ? token("number", number) : token("symbol", matchAt(SYMBOL, sql, start) ?? " ");
}

/** The first token from `offset` on. `hasEscapes` reads a string as if it were an `E'…'`. */
export function nextToken(sql: string, offset: number, hasEscapes = false): SqlToken | undefined {
  while (offset < sql.length) {
    const space = matchAt(SPACE, sql, offset);
    if (space) offset += space.length;
    else if (sql.startsWith("/*", offset)) offset = endOfComment(sql, offset);
    else return readToken(sql, offset, hasEscapes);
  }
  return undefined;
}

/** One at a time, for a text that may have millions. */
export function* eachToken(sql: string): Generator<SqlToken> {
  for (let token = nextToken(sql, 0); token; token = nextToken(sql, token.end)) yield token;
}

/** The tokens of any text, without its spaces and comments. */
export function sqlTokens(sql: string): SqlToken[] {
  return [...eachToken(sql)];
}

export function lastToken(sql: string): SqlToken | undefined {
  let last: SqlToken | undefined;
  for (const token of eachToken(sql)) last = token;
  return last;
}

export function isNameToken(token: SqlToken | undefined): boolean {
  return token?.kind === "word" || token?.kind === "quoted-name";
}

/** Whether a token is that word or symbol, and not a string or quoted name that looks like it. */
export function isToken(token: SqlToken | undefined, ...texts: string[]): boolean {
  return (token?.kind === "word" || token?.kind === "symbol") && texts.includes(token.value);
}

/** Without the comments and semicolon at its end, so that more SQL can follow on the line. */
export function trimSql(sql: string): string {
  const last = sqlTokens(sql).findLast((token) => !isToken(token, ";"));
  return sql.slice(0, last?.end ?? 0).trimStart();
}

/** Equal for texts that differ only in spaces, comments and the case of words. */
export function normalizeSql(sql: string): string {
  const text = trimSql(sql);
  return sqlTokens(text)
    .map(({ kind, value, start, end }) => (kind === "word" ? value : text.slice(start, end)))
    .join(" ");
}
