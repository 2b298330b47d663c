// Decides whether the SQL in the models means the same as the SQL that the database writes back.
import type { Node, RangeVar } from "libpg-query";
import { quoteName } from "../../../schema/sql-quote";
import { isNameToken, isToken, sqlTokens, trimSql } from "../../../schema/sql-tokens";
import type { Session } from "../../connection/session";
import type { SqlParser } from "../../sql/parser";
import {
  type ColumnTypes,
  type ExpressionPlace,
  expressionQueries,
  plansOf,
  standIn,
} from "../expressions/server-plans";
import { parseExpression, parseStatement, treeText, walk } from "../expressions/syntax";
import { atomsOf, setText, unplannedParts } from "./atoms";

export interface Question extends ExpressionPlace {
  /** A `statement` is one that the server cannot be asked about. */
  readonly kind: "expression" | "query" | "statement";
  readonly expected: string;
  readonly actual: string;
}

/** `alike` is the best that can be said when the server will not look at the SQL for this role. */
export type Answer = "same" | "different" | "alike";

export type ColumnsOf = (relation: RangeVar) => ColumnTypes | undefined;

interface Inquiry {
  /** Pairs of queries. The first whose actual side the server can plan decides. */
  readonly attempts: readonly (readonly string[])[];
  readonly otherwise: Answer;
}

/** Call it inside a read-only transaction. */
export async function answerAll(
  session: Session,
  parser: SqlParser,
  questions: readonly Question[],
  columnsOf: ColumnsOf,
): Promise<Answer[]> {
  const inquiries = questions.map((question) => inquire(parser, question, columnsOf));
  const plans = await plansOf(
    session,
    inquiries.flatMap(({ attempts }) => attempts.flat()),
  );
  return inquiries.map(({ attempts, otherwise }) => {
    const [expected, actual] = attempts.find(([, query = ""]) => plans.has(query)) ?? [];
    if (expected === undefined || actual === undefined) return otherwise;
    return plans.get(expected) === plans.get(actual) ? "same" : "different";
  });
}

function inquire(parser: SqlParser, question: Question, columnsOf: ColumnsOf): Inquiry {
  const { kind } = question;
  const texts = [question.expected, question.actual].map(trimSql);
  const [expected, actual] = texts.map((sql) =>
    (kind === "expression" ? parseExpression : parseStatement)(parser, sql),
  );
  if (!expected || !actual) return { attempts: [], otherwise: "different" };
  if (treeText(expected) === treeText(actual)) return { attempts: [], otherwise: "same" };
  if (kind === "query" && unplannedParts(expected) !== unplannedParts(actual)) {
    return { attempts: [], otherwise: "different" };
  }
  const atoms = (tree: Node): string => setText(atomsOf(tree, kind === "expression"));
  const otherwise = atoms(expected) === atoms(actual) ? "alike" : "different";
  if (kind === "statement") return { attempts: [], otherwise };
  if (kind === "expression") return { attempts: [expressionQueries(texts, question)], otherwise };
  const onStandIns = withStandIns(actual, columnsOf);
  return { attempts: [texts.map(showingNames), texts.map(onStandIns)], otherwise };
}

/** A query whose plan also shows the names of the columns. */
function showingNames(query: string): string {
  return `SELECT *, 1 FROM (SELECT * FROM (${query}\n) AS query OFFSET 0) AS named`;
}

/** For a role that may not read the tables, puts empty look-alikes in their place. */
function withStandIns(tree: Node, columnsOf: ColumnsOf): (query: string) => string {
  const relations = new Map<string, { schema?: string; columns: ColumnTypes }>();
  walk(tree, (key, value) => {
    const relation = key === "RangeVar" ? (value as RangeVar) : {};
    const columns = relation.relname && columnsOf(relation);
    if (columns) relations.set(relation.relname ?? "", { schema: relation.schemaname, columns });
  });
  const definitions = [...relations].map(
    ([name, { columns }]) =>
      `${quoteName(name)} AS NOT MATERIALIZED (SELECT * FROM ${standIn("rows", columns)})`,
  );
  const unqualified = (query: string): string =>
    sqlTokens(query).reduceRight((text, token, place, tokens) => {
      const relation =
        isNameToken(token) && isToken(tokens[place + 1], ".") ? tokens[place + 2] : undefined;
      const found = relation && relations.get(relation.value);
      const isSchema = found && (found.schema ?? "public") === token.value;
      return isSchema ? text.slice(0, token.start) + text.slice(relation.start) : text;
    }, query);
  return (query) =>
    (definitions.length > 0 ? `WITH ${definitions.join(", ")} ` : "") +
    showingNames(unqualified(query));
}
