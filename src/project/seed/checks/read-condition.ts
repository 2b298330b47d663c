// Brings a check into a form that is easy to evaluate and to work backward from.
import type { A_Expr, TypeCast } from "libpg-query";
import { toColumnType } from "../../../database/introspection/expressions/column-types";
import { namesIn, parseExpression } from "../../../database/introspection/expressions/syntax";
import { toExpression } from "../../../database/introspection/expressions/to-expression";
import type { SqlNode, SqlParser } from "../../../database/sql/parser";
import { builtin } from "../../../schema/builtin-types";
import { call, type Call, type Expression, mapExpression } from "../../../schema/expression";
import type { Name } from "../../../schema/names";
import { operatorOf } from "../../../schema/sql-text";

interface Known {
  readonly field: { readonly name: Name };
  readonly sqlName: string;
}

/** Parses raw SQL into expressions. What cannot be parsed stays raw, and has no known value. */
export function readCondition(
  expression: Expression,
  columns: readonly Known[],
  parser: SqlParser,
): Expression {
  const parsed = mapExpression(expression, (part) =>
    part.kind === "raw" ? (readRaw(part.sql, columns, parser) ?? part) : part,
  );
  return mapExpression(parsed, (part) => (part.kind === "call" ? simplified(part) : part));
}

function readRaw(
  sql: string,
  columns: readonly Known[],
  parser: SqlParser,
): Expression | undefined {
  const node = parseExpression(parser, sql);
  const text = builtin("text");
  const column = (sqlName: string): { name: Name; typeSql: string } | undefined => {
    const found = columns.find((one) => one.sqlName === sqlName);
    return found && { name: found.field.name, typeSql: "" };
  };
  return (
    node &&
    toExpression(
      plainer(node),
      {
        column,
        type: (type) => toColumnType(type, () => text) ?? text,
        function: ({ name }) => name,
      },
      true,
    )
  );
}

/** Replaces syntax that `Expression` lacks by an equivalent that it has. */
function plainer(tree: SqlNode): SqlNode {
  return JSON.parse(
    JSON.stringify(tree),
    (_key, node: { A_Expr?: A_Expr; TypeCast?: TypeCast } | null) => {
      const operand = node?.TypeCast?.arg;
      if (operand && "A_ArrayExpr" in operand) return operand;
      const [sign = ""] = namesIn(node?.A_Expr?.name);
      if (!/^!~\*?$/.test(sign)) return node;
      const match = { A_Expr: { ...node?.A_Expr, name: [{ String: { sval: sign.slice(1) } }] } };
      return { BoolExpr: { boolop: "NOT_EXPR", args: [match] } };
    },
  ) as SqlNode;
}

const NEGATED: ReadonlyMap<string, string> = new Map([
  ["<>", "="],
  ["IS NOT", "is"],
  ["IS DISTINCT FROM", "is"],
  ["NOT IN", "in"],
  ["NOT LIKE", "like"],
  ["NOT ILIKE", "ilike"],
  ["NOT SIMILAR TO", "similar_to"],
  ["!~", "~"],
  ["!~*", "~*"],
]);

/** Leaves `not`, `and`, `or`, `is`, `in`, `=`, the four orderings, `~` and `~*` as the only tests. */
function simplified(expression: Call): Expression {
  const { name, args } = expression;
  const operator = operatorOf(name) ?? name;
  const [first, second, third] = args;
  const positive = NEGATED.get(operator) ?? (name === "not_between" ? "between" : undefined);
  if (positive) return call("not", simplified(call(positive, ...args)));
  if (!first || !second) return expression;

  switch (operator) {
    case "between":
      return third ? call("and", call(">=", first, second), call("<=", first, third)) : expression;
    case "=":
      if (first.kind === "null") return call("is", second, first);
      return second.kind === "null" ? call("is", first, second) : expression;
    case "IS NOT DISTINCT FROM":
      return call("is", first, second);
    case "~":
    case "~*":
      return call(operator, first, second);
    case "LIKE":
    case "ILIKE":
    case "SIMILAR TO": {
      if (second.kind !== "string") return expression;
      const value = `^(?:${patternOf(second.value, operator === "SIMILAR TO")})$`;
      return call(operator === "ILIKE" ? "~*" : "~", first, { kind: "string", value });
    }
    default:
      return expression;
  }
}

function patternOf(like: string, isSimilar: boolean): string {
  const special = isSimilar
    ? /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|[%_.^$]/gs
    : /\\.|[%_.^$*+?()[\]{}|]/gs;
  return like.replace(special, (piece) => {
    if (piece === "%") return ".*";
    if (piece === "_") return ".";
    if (piece.length === 1) return `\\${piece}`;
    return isSimilar ? piece : piece.slice(1).replace(/\W/, "\\$&");
  });
}
