// Checksums are stored in users' databases, so what goes into one must never change.
import { createHash } from "node:crypto";
import { loadSqlParser, type SqlParser, SqlSyntaxError } from "./parser";
import { markersOf, partsOf } from "./parts";

export function checksumOf(canonicalText: string): string {
  return createHash("sha256").update(canonicalText).digest("hex");
}

/**
 * Covers the tokens of the forward part, which is what the database got. Layout, comments, the
 * case of keywords and the backward part may change.
 */
export async function sqlChecksum(text: string): Promise<string> {
  const parser = await loadSqlParser();
  const [forward] = partsOf(text, markersOf(text, parser));
  return sqlFingerprint(text.slice(forward.start, forward.end).replace(/^\ufeff/, ""), parser);
}

export function sqlFingerprint(sql: string, parser: SqlParser): string {
  return checksumOf(JSON.stringify(canonical(sql.replace(/\r\n?/g, "\n"), parser)));
}

const DOLLAR_QUOTED = /^(\$[^$]*\$)(.*)\1$/s;

function canonical(sql: string, parser: SqlParser): string[] {
  const words: string[] = [];
  try {
    for (const { kind, text } of parser.tokens(sql)) {
      if (kind === "comment" || (text === ";" && (words.at(-1) ?? ";") === ";")) continue;
      const body = kind === "string" && startsCode(words) && DOLLAR_QUOTED.exec(text)?.[2];
      if (body) words.push(JSON.stringify(canonical(body, parser)));
      else words.push(kind === "word" ? text.replace(/[A-Z]+/g, (s) => s.toLowerCase()) : text);
    }
  } catch (error) {
    // A body in another language, or a broken file, counts as it is written.
    if (error instanceof SqlSyntaxError) return [sql];
    throw error;
  }
  return words.at(-1) === ";" ? words.slice(0, -1) : words;
}

/** After `DO` and `AS` a dollar quote holds code, whose layout is formatting too. */
function startsCode(words: readonly string[]): boolean {
  return words.at(-1) === "do" || words.at(-1) === "as" || words.at(-2) === "language";
}
