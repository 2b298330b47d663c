import { standalone, transaction } from "../../plan/stage";
import { withoutJdbcEscapes } from "../../schema/jdbc-escapes";
import type { Script, ScriptStatement } from "../migration";
import { pasteErrorIn } from "./paste-errors";
import { trackHazards } from "./hazards";
import { markerProblems, type Outline, outlineOf } from "./marker-problems";
import { loadSqlParser, type ParsedStatement, type SqlParser, SqlSyntaxError } from "./parser";
import { markersOf, type Part, partsOf } from "./parts";
import { isolationOf, refusesTransaction } from "./statement-kinds";

export const EMPTY_SQL_MIGRATION = "-- FORWARD\n\n\n-- BACKWARD\n\n";

const UNREAD =
  "This statement is too large to check, so it may have hazards that are not shown. Split it " +
  "into several, or load its data with INSERT … VALUES, which may have any number of rows.";

const NO_SCRIPT: Script = { stages: [] };

export interface SqlProblem {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

export interface SqlMigration {
  readonly forward: Script;
  readonly backward: Script;
  /** A migration with an error must not be run. */
  readonly problems: readonly SqlProblem[];
}

/** `??` is read as JDBC's way to write `?`, unless `isLiteral` says that it is an operator's name. */
export async function readSqlMigration(saved: string, isLiteral = false): Promise<SqlMigration> {
  const lines = saved.includes("\n") ? saved : saved.replaceAll("\r", "\n");
  const text = isLiteral ? lines : withoutJdbcEscapes(lines);
  const parser = await loadSqlParser();
  const markers = markersOf(text);
  const parts = partsOf(text, markers).flatMap((part) =>
    part ? readPart(text, part, parser) : [],
  );
  const [forward = NO_SCRIPT, backward = NO_SCRIPT] = parts.map(({ script }) => script);
  const problems = parts.flatMap((part) => part.problems);
  // Without the statements, a comment cannot be told from the text of a string.
  if (!problems.some(({ code }) => code === "sql-syntax")) {
    const outlines = parts.flatMap((part) => part.outlines);
    for (const { message, start, end } of markerProblems(text, markers, outlines)) {
      problems.push(error("sql-marker", message, start, end));
    }
  }
  const cannotUndo = backward.stages.length === 0 && forward.stages.length > 0;
  return { forward, backward: cannotUndo ? { ...backward, absent: true } : backward, problems };
}

function error(code: string, message: string, start: number, end: number): SqlProblem {
  return { code, severity: "error", message, start, end };
}

interface ReadPart {
  readonly script: Script;
  readonly outlines: readonly Outline[];
  readonly problems: readonly SqlProblem[];
}

function readPart(text: string, part: Part, parser: SqlParser): ReadPart {
  const { start, end } = part;
  const sql = text.slice(start, end).replace(/^\ufeff/, " ");
  const failed = (problem: SqlProblem): ReadPart => ({
    ...readStatements([], part),
    problems: [problem],
  });
  const pasted = pasteErrorIn(sql);
  if (pasted)
    return failed(error("sql-syntax", pasted.message, start + pasted.start, start + pasted.end));
  try {
    return readStatements(parser.split(sql, start), part);
  } catch (thrown) {
    if (!(thrown instanceof SqlSyntaxError)) throw thrown;
    return failed(syntaxProblem(text, thrown.message, thrown.offset));
  }
}

/** Causes of a syntax error that PostgreSQL's message does not explain. */
const KNOWN_CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^\\\w+/, "Commands of psql are not SQL: remove this one."],
  [/^(<{7}|={7}|>{7})/, "This is a merge conflict: resolve it first."],
];

function syntaxProblem(text: string, reason: string, at: number): SqlProblem {
  // An unclosed quote is reported with all the text after it.
  const message = `${reason.replace(/[\r\n].*/s, '…"')}.`;
  const lineStart = text.lastIndexOf("\n", Math.max(0, at - 1)) + 1;
  const end = at + (/^[^ \t\r\n]*/.exec(text.slice(at, at + 80))?.[0].length ?? 0);
  for (const [pattern, advice] of KNOWN_CAUSES) {
    const found = pattern.exec(text.slice(lineStart, end));
    if (found) return error("sql-syntax", `${message} ${advice}`, lineStart + found.index, end);
  }
  return error("sql-syntax", message, at, end);
}

/**
 * The file's own `BEGIN` and `COMMIT` are not sent. Normally the whole part is one transaction
 * with its record; under `-- NO TRANSACTION` they say which statements commit together.
 */
function readStatements(parsed: Iterable<ParsedStatement>, part: Part): ReadPart {
  const { noTransaction } = part;
  const hazardsOf = trackHazards(!noTransaction);
  const outlines: Outline[] = [];
  const problems: SqlProblem[] = [];
  const groups: ScriptStatement[][] = [];
  let isolation: string | undefined;
  /** How many groups came before the open `BEGIN`, if one is open. */
  let blockStart: number | undefined;
  for (const statement of parsed) {
    const { sql, offset, node } = statement;
    const hazards = hazardsOf(statement);
    outlines.push(outlineOf(statement));
    if (statement.isUnread)
      problems.push({ ...error("sql-unread", UNREAD, offset, offset + 1), severity: "warning" });
    const control = "TransactionStmt" in node ? node.TransactionStmt : undefined;
    const refusal = refusalOf(statement, part, blockStart !== undefined);
    isolation = isolationOf(node) ?? isolation;
    if (refusal) {
      problems.push(error("sql-transaction", refusal, offset, offset + sql.length));
    } else if (control?.kind === "TRANS_STMT_BEGIN" || control?.kind === "TRANS_STMT_START") {
      blockStart ??= groups.length;
    } else if (control?.kind === "TRANS_STMT_COMMIT") {
      blockStart = control.chain ? groups.length : undefined;
    } else if (isolationOf(node) === undefined && !setsEncoding(node)) {
      const hasOpenGroup = groups.length > (noTransaction ? (blockStart ?? Infinity) : 0);
      if (!hasOpenGroup) groups.push([]);
      // The same rows and function bodies, however the file was checked out.
      groups.at(-1)?.push({ sql: sql.replaceAll("\r\n", "\n"), offset, hazards });
    }
  }
  const stages = groups.flatMap((group) =>
    noTransaction && group.length === 1 ? group.map(standalone) : transaction(group),
  );
  const script: Script = { stages, noTransaction, byHand: true, ...(isolation && { isolation }) };
  return { script, outlines, problems };
}

/** Text is always sent as UTF-8, whatever the dump that it was copied from was saved in. */
function setsEncoding(node: ParsedStatement["node"]): boolean {
  return "VariableSetStmt" in node && node.VariableSetStmt.name === "client_encoding";
}

function refusalOf({ node }: ParsedStatement, part: Part, inBlock: boolean): string | undefined {
  if ("TransactionStmt" in node && /PREPARE|ROLLBACK$/.test(node.TransactionStmt.kind ?? "")) {
    return (
      "A migration cannot roll back or prepare its transaction, which also holds its record. " +
      "Use a savepoint, or remove these statements."
    );
  }
  if ("CopyStmt" in node && node.CopyStmt.is_from && node.CopyStmt.filename === undefined) {
    return "A migration has no standard input to copy from. Use INSERT (pg_dump --inserts).";
  }
  if (!refusesTransaction(node)) return undefined;
  if (!part.noTransaction) {
    return "This cannot run inside a transaction. Add the line -- NO TRANSACTION to this part.";
  }
  return inBlock ? "This cannot run inside a transaction. Move it past the COMMIT." : undefined;
}
