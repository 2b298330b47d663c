// Checksums are stored in users' databases, so what goes into one must never change.
import { createHash } from "node:crypto";
import { sqlTokens } from "../../schema/sql-tokens";
import { markersOf, partsOf } from "./parts";

export function checksumOf(canonicalText: string): string {
  return createHash("sha256").update(canonicalText).digest("hex");
}

/**
 * Covers the tokens of the forward part, which is what the database got. Layout, comments, the
 * case of keywords and the backward part may change.
 */
export function sqlChecksum(text: string): string {
  const [forward] = partsOf(text, markersOf(text));
  return sqlFingerprint(text.slice(forward.start, forward.end).replace(/^\ufeff/, ""));
}

export function sqlFingerprint(sql: string): string {
  return checksumOf(JSON.stringify(canonical(sql.replace(/\r\n?/g, "\n"))));
}

function canonical(sql: string): string[] {
  const words: string[] = [];
  for (const { kind, value, start, end } of sqlTokens(sql)) {
    const written = sql.slice(start, end);
    if (written === ";" && (words.at(-1) ?? ";") === ";") continue;
    // One by one, since `=-1` is the same as `= -1`.
    if (kind === "symbol") words.push(...written);
    else if (kind === "word") words.push(value);
    else if (written.startsWith("$") && startsCode(words)) words.push(sqlFingerprint(value));
    else words.push(written);
  }
  return words.at(-1) === ";" ? words.slice(0, -1) : words;
}

/** After `DO` and `AS` a dollar quote holds code, whose layout is formatting too. */
function startsCode(words: readonly string[]): boolean {
  return words.at(-1) === "do" || words.at(-1) === "as" || words.at(-2) === "language";
}
