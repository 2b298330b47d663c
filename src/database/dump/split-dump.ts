// Finds the SQL in a file that is written for psql, among its meta-commands and rows of data.
import { nextToken, sqlTokens } from "../../schema/sql-tokens";
import { endOfStatement, type Piece } from "../sql/pieces";

export interface SplitDump {
  /** Each holds whole statements. */
  readonly sql: readonly Piece[];
  readonly metaCommands: readonly Piece[];
}

/** At the start of a line: a meta-command, or a statement with data. */
const SKIPPED = /(?<=^([ \t]*))(?:(\\.*)|(copy)\s|insert\s)/imy;
const END_OF_DATA = /^\\\.\r?$/gm;

export function splitDump(text: string): SplitDump {
  const sql: Piece[] = [];
  const metaCommands: Piece[] = [];
  let offset = 0;
  const keepUpTo = (end: number): void => {
    if (text.slice(offset, end).trim() !== "") sql.push({ sql: text.slice(offset, end), offset });
  };
  let end: number;
  for (let first = nextToken(text, 0); first; first = nextToken(text, end)) {
    SKIPPED.lastIndex = first.start;
    const [isSkipped, indent = "", command, isCopy] = SKIPPED.exec(text) ?? [];
    end = command ? first.start + command.length : endOfStatement(text, first);
    if (!isSkipped) continue;
    if (command) metaCommands.push({ sql: command.trim(), offset: first.start - indent.length });
    if ((command || isCopy) && copiesFromStdin(text.slice(first.start, end))) {
      END_OF_DATA.lastIndex = end;
      end = END_OF_DATA.test(text) ? END_OF_DATA.lastIndex : text.length;
    }
    keepUpTo(first.start);
    offset = end;
  }
  keepUpTo(text.length);
  return { sql, metaCommands };
}

function copiesFromStdin(sql: string): boolean {
  const words = sqlTokens(sql).map(({ kind, value }) => (kind === "word" ? value : ""));
  return words.includes("copy") && words[words.indexOf("from") + 1] === "stdin";
}
