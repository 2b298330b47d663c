// Reads fragments of SQL with PostgreSQL's own parser.
import type { A_Const, Node, TypeName } from "libpg-query";
import { type ParsedStatement, type SqlParser, SqlSyntaxError } from "../../sql/parser";

/** A parser that reads each text once: a schema repeats the same few defaults many times. */
export function withParseCache(parser: SqlParser): SqlParser {
  const known = new Map<string, ParsedStatement[]>();
  const split = (text: string): ParsedStatement[] => {
    const statements = known.get(text) ?? [...parser.split(text)];
    known.set(text, statements);
    return statements;
  };
  return { split };
}

/** Nothing, unless the text is exactly one valid statement. */
export function parseStatement(parser: SqlParser, sql: string): Node | undefined {
  try {
    const [only, ...rest] = parser.split(sql);
    return rest.length === 0 ? only?.node : undefined;
  } catch (error) {
    if (error instanceof SqlSyntaxError) return undefined;
    throw error;
  }
}

export function parseExpression(parser: SqlParser, sql: string): Node | undefined {
  const statement = parseStatement(parser, `SELECT WHERE (${sql}\n)`);
  return statement && "SelectStmt" in statement ? statement.SelectStmt.whereClause : undefined;
}

export function parseType(parser: SqlParser, sql: string): TypeName | undefined {
  const node = parseExpression(parser, `NULL::${sql}`);
  return node && "TypeCast" in node ? node.TypeCast.typeName : undefined;
}

/** The parts of a dotted name, or the items of a list of names. */
export function namesIn(nodes: readonly Node[] = []): string[] {
  return nodes.map((node) => ("String" in node ? (node.String.sval ?? "") : "*"));
}

/** The value of a constant as text, or nothing for NULL. */
export function constantText({ ival, fval, sval, bsval, boolval }: A_Const): string | undefined {
  if (ival) return String(ival.ival ?? 0);
  if (boolval) return String(boolval.boolval ?? false);
  return sval ? (sval.sval ?? "") : (fval?.fval ?? bsval?.bsval);
}

const POSITION = /^(location|stmt_len|\w+_(location|start|end))$/;

/** Equal for trees that differ only in where their parts stood in the text. */
export function treeText(tree: unknown): string {
  return JSON.stringify(tree, (key, value: unknown) => (POSITION.test(key) ? undefined : value));
}

/** Calls `visit` with each key of the tree and its value, parents first. */
export function walk(tree: unknown, visit: (key: string, value: unknown) => void): void {
  if (typeof tree !== "object" || tree === null) return;
  for (const [key, value] of Object.entries(tree)) {
    visit(key, value);
    walk(value, visit);
  }
}
