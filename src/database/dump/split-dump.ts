// Finds the SQL in a file that is written for psql, among its meta-commands and rows of data.
import { isToken, sqlTokens } from "../../schema/sql-tokens";

export interface Stretch {
  readonly text: string;
  readonly offset: number;
}

export interface SplitDump {
  /** Each holds whole statements. */
  readonly sql: readonly Stretch[];
  readonly metaCommands: readonly Stretch[];
}

/** Lines that may be no SQL, or begin data. Whether one does depends on the quotes before it. */
const CANDIDATE = /^[ \t]*(?:\\|copy\s|insert\s).*$/gim;
const END_OF_DATA = /^\\\.\r?$/gm;

export function splitDump(text: string): SplitDump {
  const sql: Stretch[] = [];
  const metaCommands: Stretch[] = [];
  let start = 0;
  const skip = (from: number, to: number): void => {
    if (text.slice(start, from).trim() !== "")
      sql.push({ text: text.slice(start, from), offset: start });
    start = CANDIDATE.lastIndex = to;
  };
  CANDIDATE.lastIndex = 0;
  for (let found = CANDIDATE.exec(text); found; found = CANDIDATE.exec(text)) {
    const { index, 0: line } = found;
    if (!isBetweenStatements(text.slice(start, index))) continue;
    const isMeta = line.trimStart().startsWith("\\");
    if (isMeta) metaCommands.push({ text: line.trim(), offset: index });
    const end = isMeta ? index + line.length : endOfStatement(text, index);
    const words = sqlTokens(text.slice(index, end)).map(({ kind, value }) =>
      kind === "word" ? value : "",
    );
    const hasData = words.includes("copy") && words[words.indexOf("from") + 1] === "stdin";
    END_OF_DATA.lastIndex = end;
    skip(index, hasData ? (END_OF_DATA.exec(text) ? END_OF_DATA.lastIndex : text.length) : end);
  }
  skip(text.length, text.length);
  return { sql, metaCommands };
}

function isBetweenStatements(before: string): boolean {
  // An open quote or comment would swallow the mark.
  const tokens = sqlTokens(`${before}\nmark`);
  if (!isToken(tokens.at(-1), "mark") || (tokens.length > 1 && !isToken(tokens.at(-2), ";")))
    return false;
  // The semicolons of a rule's actions, and of a function's standard body, end no statement.
  let depth = 0;
  let inBody = false;
  tokens.forEach((token, index) => {
    if (isToken(token, "(", ")")) depth += token.value === "(" ? 1 : -1;
    if (isToken(token, "atomic") && isToken(tokens[index - 1], "begin")) inBody = true;
    if (isToken(token, "end") && isToken(tokens[index - 1], ";", "atomic")) inBody = false;
  });
  return depth === 0 && !inBody;
}

/** Looks at ever more text, so that a file of many statements is not read again for each. */
function endOfStatement(text: string, start: number): number {
  for (let length = 1024; ; length *= 4) {
    const semicolon = sqlTokens(text.slice(start, start + length)).find((token) =>
      isToken(token, ";"),
    );
    if (semicolon) return start + semicolon.end;
    if (start + length >= text.length) return text.length;
  }
}
