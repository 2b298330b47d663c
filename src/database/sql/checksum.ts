// Checksums are stored in users' databases, so what goes into one must never change.
import { createHash } from "node:crypto";
import { eachToken } from "../../schema/sql-tokens";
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

const WORDS_AT_ONCE = 4096;

/** The hash of its words as a JSON array, which is never whole in memory. */
export function sqlFingerprint(text: string): string {
  const sql = text.replace(/\r\n?/g, "\n");
  const hash = createHash("sha256").update("[");
  const words: string[] = [];
  for (const { kind, value, start, end } of eachToken(sql)) {
    // The last two stay, since they decide about the next.
    if (words.length > WORDS_AT_ONCE) {
      hash.update(`${JSON.stringify(words.splice(0, words.length - 2)).slice(1, -1)},`);
    }
    const written = sql.slice(start, end);
    if (written === ";" && (words.at(-1) ?? ";") === ";") continue;
    // Symbols are split into characters, since `=-1` is the same as `= -1`.
    if (kind === "symbol") words.push(...written);
    else if (kind === "word") words.push(value);
    else if (written.startsWith("$") && startsCode(words)) words.push(sqlFingerprint(value));
    else words.push(written);
  }
  if (words.at(-1) === ";") words.pop();
  return hash.update(JSON.stringify(words).slice(1)).digest("hex");
}

/** After `DO` and `AS` a dollar quote holds code, whose layout is formatting too. */
function startsCode(words: readonly string[]): boolean {
  return words.at(-1) === "do" || words.at(-1) === "as" || words.at(-2) === "language";
}
