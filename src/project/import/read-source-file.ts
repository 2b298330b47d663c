// Reads the schema in a SQL dump or a DBML file.
import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { withSession } from "../../database/connection/open-session";
import {
  introspectScript,
  type ParsedDump,
  readDump,
  ScriptError,
  type ScriptRemark,
} from "../../database/dump/introspect-script";
import { parseStatement } from "../../database/introspection/expressions/syntax";
import type { Exclusions } from "../../database/introspection/ignored";
import type { Introspection } from "../../database/introspection/introspect";
import { pasteErrorIn } from "../../database/sql/paste-errors";
import { type SqlParser, SqlSyntaxError, loadSqlParser } from "../../database/sql/parser";
import { withLineFeeds } from "../files/encoding";
import { onDisk } from "../files/file-errors";
import { isFile, readTextFile } from "../files/text-file";
import { type Watching, sessionOptions } from "../migrate/progress";
import { type FileProblem, locateProblems, problemWithFile, ProjectError } from "../project-error";
import type * as Dbml from "./dbml-to-sql";

/** Close to the longest text that Node can hold. */
const MAX_DUMP_BYTES = 500 * 1024 * 1024;

const ARCHIVES: ReadonlyMap<string, string> = new Map([
  [
    "PGDMP",
    "an archive of pg_dump. Make SQL of it with `pg_restore --schema-only --file schema.sql`",
  ],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
]);

export async function introspectFile(
  path: string,
  exclusions: Exclusions,
  watching: Watching,
): Promise<Introspection & { readonly warnings: readonly FileProblem[] }> {
  // A pipe is not inspected, since reading its start would consume it.
  if (isFile(path)) refuseArchive(path);
  const file = readTextFile(path, MAX_DUMP_BYTES);
  const text = withLineFeeds(file.text, file.format);
  const placed = (
    severity: FileProblem["severity"],
    remarks: readonly ScriptRemark[],
  ): FileProblem[] =>
    locateProblems(
      path,
      text,
      remarks.map(({ offset, message }) => ({
        start: offset,
        end: offset,
        code: "not-imported",
        severity,
        message,
      })),
    );
  try {
    const parser = await loadSqlParser();
    const script =
      extname(path).toLowerCase() === ".dbml"
        ? readDbml(parser, path, text)
        : readDump(parser, text);
    const { remarks, ...found } = await withSession(
      { kind: "embedded" },
      { ...sessionOptions(watching), onNotice: undefined },
      (session) => introspectScript(session, script, exclusions),
    );
    return { ...found, warnings: placed("warning", remarks) };
  } catch (error) {
    if (error instanceof ScriptError) throw new ProjectError(placed("error", [error]));
    if (!(error instanceof SqlSyntaxError)) throw error;
    const message = `${error.message}. Expected SQL for PostgreSQL, or DBML in a file whose name ends in .dbml.`;
    throw new ProjectError(placed("error", [{ offset: error.offset, message }]));
  }
}

function refuseArchive(path: string): void {
  const head = Buffer.alloc(8);
  onDisk("read", path, () => {
    const file = openSync(path, "r");
    try {
      readSync(file, head);
    } finally {
      closeSync(file);
    }
  });
  for (const [mark, what] of ARCHIVES) {
    if (head.toString("latin1").startsWith(mark))
      throw new ProjectError([problemWithFile(path, "archive", `This is ${what}.`)]);
  }
}

function readDbml(parser: SqlParser, path: string, text: string): ParsedDump {
  const { dbmlToSql }: typeof Dbml = createRequire(__filename)(join(__dirname, "dbml.js"));
  const { statements, errors } = dbmlToSql(text);
  const failure = (mistakes: Dbml.DbmlTranslation["errors"]): ProjectError =>
    new ProjectError(
      mistakes.map((mistake) => ({ path, code: "bad-dbml", severity: "error", ...mistake })),
    );
  if (errors.length > 0) {
    // But for its comments, DBML has SQL's tokens.
    const pasteError = pasteErrorIn(text.replaceAll(" //", " --").replace(/^\/\//gm, "--"));
    throw pasteError ? new ScriptError(pasteError.message, pasteError.start) : failure(errors);
  }

  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const parsed = statements.map(({ sql, line, column }) => {
    const node = parseStatement(parser, sql);
    if (!node)
      throw failure([
        {
          line,
          column,
          message: `A type or an expression here is not SQL for PostgreSQL: ${sql.replaceAll("\n", "")}`,
        },
      ]);
    return { sql, node, offset: (starts[line - 1] ?? 0) + column - 1 };
  });
  return { statements: parsed, remarks: [], translated: true };
}
