// Decides whether the SQL in the models means the same as the SQL that the database writes back.
import type { Node, RangeVar } from "libpg-query";
import { quoteName } from "../../schema/sql-quote";
import { isNameToken, isToken, sqlTokens, trimSql } from "../../schema/sql-tokens";
import type { Session } from "../connection/session";
import type { SqlParser } from "../sql/parser";
import type { DbRelation } from "../introspection/build/names";
import {
  type ExpressionContext,
  expressionQueries,
  plansOf,
  standIn,
} from "../introspection/expressions/server-plans";
import {
  parseExpression,
  parseStatement,
  treeText,
  walk,
} from "../introspection/expressions/syntax";
import { haveSameAtoms, unplannedParts } from "./atoms";

export interface Question extends ExpressionContext {
  /** A `statement` is one that the server cannot be asked about. */
  readonly kind: "expression" | "query" | "statement";
  readonly expected: string;
  readonly actual: string;
}

/** `alike`: the server would not plan the SQL for this role, but its names and constants agree. */
export type Answer = "same" | "different" | "alike";

export type FindRelation = (name: RangeVar) => DbRelation | undefined;

interface Inquiry {
  /** Pairs of queries, the expected one first. The first pair that the server plans decides. */
  readonly attempts: readonly (readonly string[])[];
  readonly otherwise: Answer;
}

const DIFFERENT: Inquiry = { attempts: [], otherwise: "different" };
const MOST_ATTEMPTS = 2;

/** Call it inside a read-only transaction. */
export async function answerAll(
  session: Session,
  parser: SqlParser,
  questions: readonly Question[],
  findRelation: FindRelation,
): Promise<Answer[]> {
  const inquiries = questions.map((question) => inquire(parser, question, findRelation));
  const answers = new Map<Inquiry, Answer>();
  const halfPlanned = new Set<Inquiry>();
  for (let round = 0; round < MOST_ATTEMPTS; round++) {
    const open = inquiries.filter((inquiry) => !answers.has(inquiry));
    const plans = await plansOf(
      session,
      open.flatMap(({ attempts }) => attempts[round] ?? []),
    );
    for (const inquiry of open) {
      const [expected, actual] = (inquiry.attempts[round] ?? []).map((query) => plans.get(query));
      if (expected && actual) answers.set(inquiry, expected === actual ? "same" : "different");
      else if (actual) halfPlanned.add(inquiry);
    }
  }
  return inquiries.map(
    (inquiry) =>
      answers.get(inquiry) ?? (halfPlanned.has(inquiry) ? "different" : inquiry.otherwise),
  );
}

function inquire(parser: SqlParser, question: Question, findRelation: FindRelation): Inquiry {
  const { kind } = question;
  const texts = [question.expected, question.actual].map(trimSql);
  const [expected, actual] = texts.map((sql) =>
    (kind === "expression" ? parseExpression : parseStatement)(parser, sql),
  );
  if (!expected || !actual) return DIFFERENT;
  if (treeText(expected) === treeText(actual)) return { attempts: [], otherwise: "same" };
  const otherwise = haveSameAtoms(expected, actual) ? "alike" : "different";
  if (kind === "statement") return { attempts: [], otherwise };
  if (kind === "expression") return { attempts: [expressionQueries(texts, question)], otherwise };

  const relations = relationsIn(actual, findRelation);
  const readsOthers = relationsIn(expected, findRelation).some((one) => !relations.includes(one));
  if (readsOthers || unplannedParts(expected) !== unplannedParts(actual)) return DIFFERENT;
  // Stand-ins come first: real tables need privileges, and row security or pruning can empty a plan.
  const onStandIns = texts.map((query) => withStandIns(query, relations));
  return { attempts: [onStandIns, texts.map(showingNames)], otherwise };
}

function relationsIn(query: Node, findRelation: FindRelation): DbRelation[] {
  const found: (DbRelation | undefined)[] = [];
  walk(query, (key, value) => key === "RangeVar" && found.push(findRelation(value as RangeVar)));
  return [...new Set(found)].filter((relation) => relation !== undefined);
}

/** A query whose plan also shows the names of the columns. */
function showingNames(query: string): string {
  return `SELECT *, 1 FROM (SELECT * FROM (${query}\n) AS query OFFSET 0) AS named`;
}

/** Replaces the relations with empty CTEs of the same columns, which any role may read. */
function withStandIns(query: string, relations: readonly DbRelation[]): string {
  const unqualified = sqlTokens(query).reduceRight((text, token, index, tokens) => {
    const name =
      isNameToken(token) && isToken(tokens[index + 1], ".") ? tokens[index + 2] : undefined;
    const isSchema =
      name && relations.some(({ row }) => row.schema === token.value && row.name === name.value);
    return isSchema ? text.slice(0, token.start) + text.slice(name.start) : text;
  }, query);
  const definitions = relations.map(
    ({ row, columns }) =>
      `${quoteName(row.name)} AS NOT MATERIALIZED (SELECT * FROM ${standIn("rows", columns)})`,
  );
  return (
    (definitions.length > 0 ? `WITH ${definitions.join(", ")} ` : "") + showingNames(unqualified)
  );
}
