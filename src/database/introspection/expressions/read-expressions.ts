// Chooses the plainest spelling in the models that keeps the meaning of each expression.
import { inParentheses, splitAt, textOf, tokenTree } from "../../../schema/sql-names/nodes";
import type { Expression } from "../../../schema/expression";
import type { Naming } from "../../../schema/naming";
import { renderExpression } from "../../../schema/sql-text";
import type { Session } from "../../connection/session";
import type { SqlParser } from "../../sql/parser";
import { typeKey } from "./column-types";
import { type ExpressionContext, expressionQueries, plansOf } from "./server-plans";
import { stableSql } from "./stable-sql";
import { parseExpression, parseType, treeText } from "./syntax";
import { type Vocabulary, labelledConstant, toExpression } from "./to-expression";

/** An expression as PostgreSQL wrote it, and where it stands. */
export interface ExpressionSite extends ExpressionContext {
  readonly sql: string;
  readonly vocabulary: Vocabulary;
  readonly naming: Naming;
}

interface Choice {
  /** It is certain to mean the same. */
  readonly safe: Expression;
  /** Better to read, if the server plans these queries alike. */
  readonly plain?: { readonly expression: Expression; readonly queries: readonly string[] };
}

/**
 * Gives what `build` makes of its expressions, with a fixed number of queries. It is called with
 * their safe forms, and again in the same order if the server confirms any plainer ones.
 */
export async function withExpressions<Result>(
  session: Session,
  parser: SqlParser,
  build: (read: (site: ExpressionSite) => Expression) => Result,
): Promise<Result> {
  const choices: Choice[] = [];
  const defaults = new Map<string, Choice>();
  const result = build((site) => {
    // A schema repeats the same few defaults, which mean the same in every table.
    const key = site.columns ? undefined : `${site.assignedTo}\0${site.sql}`;
    const choice = (key && defaults.get(key)) || choose(parser, site);
    if (key) defaults.set(key, choice);
    choices.push(choice);
    return choice.safe;
  });
  const plans = await plansOf(
    session,
    choices.flatMap(({ plain }) => plain?.queries ?? []),
  );
  const confirmed = choices.map(({ plain }) => {
    const [before, after] = plain?.queries.map((query) => plans.get(query)) ?? [];
    return before !== undefined && before === after ? plain?.expression : undefined;
  });
  if (!confirmed.some(Boolean)) return result;
  const chosen = choices.map(({ safe }, index) => confirmed[index] ?? safe).values();
  return build(({ sql }) => chosen.next().value ?? { kind: "raw", sql });
}

/** HoneySQL if PostgreSQL's parser reads that exactly as it reads the text, and else the text. */
function faithfulExpression(
  parser: SqlParser,
  { sql, vocabulary, naming }: Pick<ExpressionSite, "sql" | "vocabulary" | "naming">,
): Expression {
  const tree = parseExpression(parser, sql);
  const expression = tree && toExpression(tree, vocabulary, false);
  const again = expression && parseExpression(parser, renderExpression(expression, naming));
  const isSame = expression && treeText(again) === treeText(tree);
  return isSame ? expression : { kind: "raw", sql: withoutOuterParentheses(sql) };
}

function choose(parser: SqlParser, site: ExpressionSite): Choice {
  const sql = stableSql(site.sql);
  const tree = parseExpression(parser, sql);
  const constant = tree && labelledConstant(tree);
  // A cast with sizes cuts a value that an assignment would refuse.
  if (constant && site.assignedTo && "TypeCast" in tree && !tree.TypeCast.typeName?.typmods) {
    const isOwnType =
      typeKey(tree.TypeCast.typeName) === typeKey(parseType(parser, site.assignedTo));
    if (isOwnType || constant.kind === "number") return { safe: constant };
  }
  const safe = faithfulExpression(parser, { ...site, sql });
  const expression = tree && toExpression(tree, site.vocabulary, true);
  if (!expression || treeText(expression) === treeText(safe)) return { safe };
  const queries = expressionQueries([sql, renderExpression(expression, site.naming)], site);
  return { safe, plain: { expression, queries } };
}

function withoutOuterParentheses(sql: string): string {
  const [only, ...rest] = tokenTree(sql);
  const items = inParentheses(only);
  if (!items || rest.length > 0 || splitAt(items, ",").length > 1) return sql;
  return withoutOuterParentheses(textOf(sql, items));
}
