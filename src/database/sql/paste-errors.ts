import { eachToken } from "../../schema/sql-tokens";

export interface PasteError {
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

const CURLY_QUOTE = /[\u2018-\u201f]/;
const PASTED = /[\u00a0\u2000-\u200b\u2018-\u201f\u2028\u2029\u202f\u2060\u3000\ufeff]/;

/**
 * Finds what pasting leaves in SQL and PostgreSQL may still accept. It reads curly quotes and
 * no-break spaces as letters of a name, and a merge conflict inside a string as text.
 */
export function pasteErrorIn(sql: string): PasteError | undefined {
  const marker = sql.search(/^<{7} /m);
  if (marker >= 0 && /^>{7} /m.test(sql.slice(marker))) {
    return {
      message: "This is a merge conflict: resolve it first.",
      start: marker,
      end: marker + 7,
    };
  }
  if (!PASTED.test(sql)) return undefined;
  for (const word of eachToken(sql)) {
    if (word.kind !== "word" || !PASTED.test(word.value)) continue;
    const start = word.start + word.value.search(PASTED);
    const message = CURLY_QUOTE.test(sql.charAt(start))
      ? "Replace the curly quotes with straight ones."
      : "Replace this no-break space, or invisible character, with a plain space.";
    return { message, start, end: start + 1 };
  }
  return undefined;
}
