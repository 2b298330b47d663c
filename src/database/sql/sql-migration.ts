import { standalone, transaction } from "../../plan/stage";
import { withoutJdbcEscapes } from "../../schema/jdbc-escapes";
import type { Script, ScriptStatement } from "../migration";
import { pasteErrorIn } from "./paste-errors";
import { hazardsOf } from "./hazards";
import { markerProblems } from "./marker-problems";
import { loadSqlParser, type ParsedStatement, type SqlParser, SqlSyntaxError } from "./parser";
import { markersOf, type Part, partsOf } from "./parts";
import { isolationOf, refusesTransaction } from "./statement-kinds";

export const EMPTY_SQL_MIGRATION = "-- FORWARD\n\n\n-- BACKWARD\n\n";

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
  const problems: SqlProblem[] = [];
  const statements: ParsedStatement[][] = [];
  const read = (part: Part): Script => {
    const parsed = parse(text, part, parser, problems);
    statements.push(parsed);
    return scriptOf(parsed, part, problems);
  };
  const [forwardPart, backwardPart] = partsOf(text, markersOf(text));
  const forward = read(forwardPart);
  const backward = backwardPart ? read(backwardPart) : { stages: [] };
  // Without the statements, a comment cannot be told from the text of a string.
  if (!problems.some(({ code }) => code === "sql-syntax")) {
    for (const { message, start, end } of markerProblems(text, statements.flat())) {
      problems.push(error("sql-marker", message, start, end));
    }
  }
  const cannotUndo = backward.stages.length === 0 && forward.stages.length > 0;
  return { forward, backward: cannotUndo ? { ...backward, absent: true } : backward, problems };
}

function error(code: string, message: string, start: number, end: number): SqlProblem {
  return { code, severity: "error", message, start, end };
}

function parse(
  text: string,
  { start, end }: Part,
  parser: SqlParser,
  problems: SqlProblem[],
): ParsedStatement[] {
  const sql = text.slice(start, end).replace(/^\ufeff/, " ");
  const pasteError = pasteErrorIn(sql);
  if (pasteError) {
    problems.push(
      error("sql-syntax", pasteError.message, start + pasteError.start, start + pasteError.end),
    );
    return [];
  }
  try {
    return parser
      .split(sql)
      .map((statement) => ({ ...statement, offset: start + statement.offset }));
  } catch (thrown) {
    if (!(thrown instanceof SqlSyntaxError)) throw thrown;
    problems.push(syntaxProblem(text, thrown.message, start + thrown.offset));
    return [];
  }
}

/** Causes that PostgreSQL's message would not give away. */
const DISGUISES: readonly (readonly [RegExp, string])[] = [
  [/^\\\w+/, "Commands of psql are not SQL: remove this one."],
  [/^(<{7}|={7}|>{7})/, "This is a merge conflict: resolve it first."],
];

function syntaxProblem(text: string, reason: string, at: number): SqlProblem {
  // An unclosed quote is reported with all the text after it.
  const message = `${reason.replace(/[\r\n].*/s, '…"')}.`;
  const lineStart = text.lastIndexOf("\n", Math.max(0, at - 1)) + 1;
  const end = at + (/^[^ \t\r\n]*/.exec(text.slice(at, at + 80))?.[0].length ?? 0);
  for (const [pattern, advice] of DISGUISES) {
    const found = pattern.exec(text.slice(lineStart, end));
    if (found) return error("sql-syntax", `${message} ${advice}`, lineStart + found.index, end);
  }
  return error("sql-syntax", message, at, end);
}

/**
 * The file's own `BEGIN` and `COMMIT` are not sent. Normally the whole part is one transaction
 * with its record; under `-- NO TRANSACTION` they say which statements commit together.
 */
function scriptOf(parsed: readonly ParsedStatement[], part: Part, problems: SqlProblem[]): Script {
  const { noTransaction } = part;
  const hazards = hazardsOf(parsed, !noTransaction);
  const groups: ScriptStatement[][] = [];
  let isolation: string | undefined;
  /** How many groups came before the open `BEGIN`, if one is open. */
  let blockStart: number | undefined;
  for (const [index, { sql, offset, node }] of parsed.entries()) {
    const control = "TransactionStmt" in node ? node.TransactionStmt : undefined;
    const refusal = refusalOf({ sql, offset, node }, part, blockStart !== undefined);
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
      groups
        .at(-1)
        ?.push({ sql: sql.replaceAll("\r\n", "\n"), offset, hazards: hazards[index] ?? [] });
    }
  }
  const stages = groups.flatMap((group) =>
    noTransaction && group.length === 1 ? group.map(standalone) : transaction(group),
  );
  return { stages, noTransaction, byHand: true, ...(isolation && { isolation }) };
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
