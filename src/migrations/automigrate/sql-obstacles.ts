// Where Automigrate's SQL for a name or an expression differs from ours. It does not quote
// keywords, and sends its statements through JDBC.
import { isSymbolic } from "../../models/language/operators";
import { type Expression, partsOf } from "../../schema/expression";
import type { Name } from "../../schema/names";
import { isBareColumnName, quoteName } from "../../schema/sql-quote";
import { isToken, type SqlToken, sqlTokens, trimSql } from "../../schema/sql-tokens";

/** The digits that survive in a double, which Clojure reads a fraction as. */
const DOUBLE_DIGITS = 15;

/** For the name of a table, column or index. */
export function nameObstacle(name: Name): string | undefined {
  if (name.includes(".")) return "has no schemas";
  return isBareColumnName(name) ? undefined : `does not quote the name ${name}`;
}

export function typeNameObstacle(name: Name): string | undefined {
  return (
    nameObstacle(name) ?? (quoteName(name) === name ? undefined : `does not quote the name ${name}`)
  );
}

export function expressionObstacle(expression: Expression | undefined): string | undefined {
  return expression && partsOf(expression).map(partObstacle).find(Boolean);
}

function partObstacle(part: Expression): string | undefined {
  switch (part.kind) {
    case "column":
      return nameObstacle(part.name);
    case "number":
      return losesDigits(part.text) ? `rounds the number ${part.text}` : undefined;
    case "raw":
      if (trimSql(part.sql) !== part.sql.trim()) return "runs raw SQL with its closing comment";
      return sqlTokens(part.sql).some(({ kind, value }) => kind === "symbol" && value.includes("?"))
        ? "takes the ? in raw SQL for a parameter"
        : undefined;
    case "call":
      if (/[^ -~]/.test(part.name)) return `does not quote the name ${part.name}`;
      return hasLooseOperand(part.name, part.args)
        ? `puts no parentheses around an operand of :${part.name}`
        : undefined;
    default:
      return undefined;
  }
}

function losesDigits(text: string): boolean {
  if (!/[.e]/i.test(text) || text.endsWith("M")) return false;
  return text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length > DOUBLE_DIGITS;
}

/** HoneySQL leaves raw SQL, NOT and BETWEEN bare, so the operator around them may bind first. */
function hasLooseOperand(name: string, args: readonly Expression[]): boolean {
  const isLogical = ["and", "or", "not"].includes(name);
  if (
    !isLogical &&
    !isSymbolic(name) &&
    !/^(not_)?(is|is_not|in|i?like|similar_to|between)$/.test(name)
  )
    return false;
  return args.some((arg, index) => {
    if (arg.kind === "call") return !isLogical && ["not", "between"].includes(arg.name);
    // After these, raw SQL is the rest of the syntax and no operand.
    if (arg.kind !== "raw" || (index === 1 && /^(is|is_not|in|not_in)$/.test(name))) return false;
    const outer = outerTokens(arg.sql);
    if (isLogical)
      return outer.some((token) => isToken(token, "or", name === "not" ? "and" : "or"));
    return outer.length > 1;
  });
}

/** The tokens of some SQL that stand outside its parentheses. */
function outerTokens(sql: string): SqlToken[] {
  let depth = 0;
  return sqlTokens(sql).filter((token) => {
    if (isToken(token, "(")) depth++;
    const isOuter = depth === 0;
    if (isToken(token, ")")) depth--;
    return isOuter;
  });
}
