import * as build from "../../edn/build";
import type { Node } from "../../edn/node";
import { BARE_FUNCTIONS, type Expression } from "../../schema/expression";
import { toKeyword } from "../../schema/names";
import { operatorNamed } from "../language/operators";
import { printColumnType } from "./column-type";

function form(head: string, ...items: Node[]): Node {
  return build.vector([build.keyword(head), ...items]);
}

export function printExpression(expression: Expression): Node {
  switch (expression.kind) {
    case "column":
      return build.keyword(
        (expression.row ? `${expression.row}.` : "") + toKeyword(expression.name),
      );
    case "string":
      return build.string(expression.value);
    case "number":
      return build.number(expression.text);
    case "boolean":
      return build.boolean(expression.value);
    case "null":
      return build.nil();
    case "raw":
      return form("raw", build.string(expression.sql));
    case "cast":
      return form("cast", printExpression(expression.value), printColumnType(expression.type));
    case "list": {
      const items = expression.items.map(printExpression);
      // A vector that starts with a keyword would be a call, and one around a vector, that vector.
      const isAmbiguous =
        items[0]?.kind === "keyword" || (items.length === 1 && items[0]?.kind === "vector");
      return isAmbiguous ? form("composite", ...items) : build.vector(items);
    }
    case "case": {
      const branches = expression.branches.flatMap(({ when, then }) => [
        printCondition(when),
        printExpression(then),
      ]);
      const { otherwise } = expression;
      return form(
        "case",
        ...branches,
        ...(otherwise ? [build.keyword("else"), printExpression(otherwise)] : []),
      );
    }
    case "call":
      return printCall(expression.name, expression.args);
  }
}

function printCondition(condition: Expression): Node {
  const node = printExpression(condition);
  return node.kind === "keyword" && node.name === "else" ? form("nest", node) : node;
}

function printCall(name: string, args: readonly Expression[]): Node {
  const [first] = args;
  if (!first && BARE_FUNCTIONS.has(name)) return build.keyword(name);
  if (name === "array" && first?.kind === "list") {
    return form(name, build.vector(first.items.map(printExpression)));
  }
  const zone = name === "at_time_zone" ? args[1] : undefined;
  if (first && zone && printExpression(zone).kind === "keyword") {
    return form("at-time-zone", printExpression(first), form("nest", printExpression(zone)));
  }
  // Functions keep their underscores, since HoneySQL may turn a hyphen into a space.
  return form(operatorNamed(name)?.name ?? name, ...args.map(printExpression));
}
