import { string } from "../../edn/build";
import {
  type CollectionNode,
  isCollection,
  type KeywordNode,
  type Node,
  type Problem,
} from "../../edn/node";
import { builtin } from "../../schema/builtin-types";
import type { ColumnType } from "../../schema/column-type";
import { BARE_FUNCTIONS, type Expression } from "../../schema/expression";
import { withoutJdbcEscapes } from "../../schema/jdbc-escapes";
import { toName } from "../../schema/names";
import { builtinTypeNamed } from "../language/column-types";
import { callName, isSymbolic, type Operator, operatorNamed } from "../language/operators";
import { error, expected, expectedKeyword } from "../problems";
import { readColumnType } from "./column-type";

const AN_EXPRESSION = "an expression, such as [:> :price 0]";

/** HoneySQL's wrappers that mean nothing once every value is written into the SQL. */
export const WRAPPERS: ReadonlySet<string> = new Set(["inline", "lift", "nest"]);

export function readExpression(node: Node, problems: Problem[]): Expression | undefined {
  switch (node.kind) {
    case "keyword":
      return readKeyword(node.name);
    case "string":
      if (node.value.includes("\0")) return expected(node, "text without a zero byte", problems);
      return { kind: "string", value: node.value };
    case "number":
      return { kind: "number", text: node.text };
    case "boolean":
      return { kind: "boolean", value: node.value };
    case "nil":
      return { kind: "null" };
    case "tagged":
      if (node.value.kind !== "string" || (node.tag !== "inst" && node.tag !== "uuid")) break;
      return { kind: "string", value: node.value.value };
    case "vector":
    case "list": {
      const [head, ...rest] = node.items;
      if (head?.kind === "keyword") return readForm(head, rest, node, problems);
      if (!head) break;
      if (head.kind === "symbol") return expectedKeyword(head, "an operator or function", problems);
      return rest.length === 0 && isCollection(head)
        ? readExpression(head, problems)
        : readList(node.items, problems);
    }
    case "symbol":
      return expectedKeyword(node, AN_EXPRESSION, problems);
  }
  return expected(node, AN_EXPRESSION, problems);
}

export function readKeyword(keyword: string): Expression {
  // HoneySQL writes `lower(name)` as `:%lower.name` too.
  if (/^%[\p{L}_]/u.test(keyword)) {
    const [name = "", ...args] = keyword.slice(1).split(".");
    return { kind: "call", name: callName(name), args: args.map(readKeyword) };
  }
  const name = toName(keyword);
  if (BARE_FUNCTIONS.has(name)) return { kind: "call", name, args: [] };
  const start = columnStart(keyword);
  if (start === 0) return { kind: "column", name };
  const row = toName(keyword.slice(0, start - 1));
  const column = toName(keyword.slice(start));
  return { kind: "column", name: column, ...((row === "new" || row === "old") && { row }) };
}

/** Where the column's own name starts in `:new.price` or `:book/price`. */
export function columnStart(keyword: string): number {
  return Math.max(keyword.lastIndexOf("."), keyword.lastIndexOf("/")) + 1;
}

export function readExpressions(
  nodes: readonly Node[],
  problems: Problem[],
): Expression[] | undefined {
  const parts = nodes.map((node) => readExpression(node, problems));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function readList(nodes: readonly Node[], problems: Problem[]): Expression | undefined {
  const items = readExpressions(nodes, problems);
  return items && { kind: "list", items };
}

function readForm(
  head: KeywordNode,
  nodes: readonly Node[],
  form: CollectionNode,
  problems: Problem[],
): Expression | undefined {
  const name = callName(head.name);
  const operator = operatorNamed(WRAPPERS.has(name) ? "inline" : name);
  if (operator && (nodes.length < operator.min || nodes.length > (operator.max ?? Infinity))) {
    problems.push(error(form, "bad-expression", wrongCount(head.name, operator, nodes.length)));
    return undefined;
  }
  // The count is right, so each form has the nodes that it asks for.
  const [first, second] = nodes as [Node, Node];
  if (WRAPPERS.has(name)) return readExpression(first, problems);
  switch (name) {
    case "raw":
      return readRaw(first, problems);
    case "cast":
      return cast(readExpression(first, problems), readCastType(second, problems));
    case "interval":
      return cast(readExpression(first, problems), builtin("interval"));
    case "at_time_zone": {
      // HoneySQL takes a keyword here for the zone's name.
      const zone = second.kind === "keyword" ? string(second.name) : second;
      const args = readExpressions([first, zone], problems);
      return args && { kind: "call", name, args };
    }
    case "case":
      return readCase(nodes, form, problems);
    case "composite":
      return nodes.length > 0 ? readList(nodes, problems) : expected(form, "some values", problems);
    case "array":
      return readArray(nodes, problems);
    case "in":
    case "not_in": {
      const [value, values] = [readExpression(first, problems), readValues(second, problems)];
      return value && values && { kind: "call", name, args: [value, values] };
    }
  }
  if (!isSymbolic(name) && !/^[\p{L}_][\p{L}\p{M}\p{N}_$.]*$/u.test(name)) {
    return expected(head, "an operator or the name of a function", problems);
  }
  if (isSymbolic(name) && (nodes.length === 0 || /--|\/\*/.test(name))) {
    return expected(form, "an operator with its arguments", problems);
  }
  const args = readExpressions(nodes, problems);
  return args && { kind: "call", name, args };
}

function wrongCount(keyword: string, { min, max, example }: Operator, count: number): string {
  const range = max === undefined ? `at least ${min}` : max === min ? `${min}` : `${min} or ${max}`;
  const noun = (max ?? min) === 1 ? "argument" : "arguments";
  return `:${keyword} takes ${range} ${noun}, but has ${count}. Write it like ${example}.`;
}

function readRaw(node: Node, problems: Problem[]): Expression | undefined {
  const pieces = node.kind === "vector" ? node.items : [node];
  if (pieces.every((piece) => piece.kind === "string")) {
    const sql = pieces.map(({ value }) => value).join("");
    if (sql.trim()) return { kind: "raw", sql: withoutJdbcEscapes(sql) };
  }
  return expected(node, "a string of SQL", problems);
}

function cast(value: Expression | undefined, type: ColumnType | undefined): Expression | undefined {
  return value && type && { kind: "cast", value, type };
}

/** HoneySQL takes any keyword as the type of a cast, such as `:int` or `:regclass`. */
function readCastType(node: Node, problems: Problem[]): ColumnType | undefined {
  const isOther =
    node.kind === "keyword" && !builtinTypeNamed(node.name) && /^[\w.-]+$/.test(node.name);
  return isOther ? { kind: "raw", sql: toName(node.name) } : readColumnType(node, problems);
}

function readArray([values, type]: readonly Node[], problems: Problem[]): Expression | undefined {
  if (values?.kind !== "vector") return values && expected(values, "a vector of values", problems);
  const list = readList(values.items, problems);
  const array: Expression | undefined = list && { kind: "call", name: "array", args: [list] };
  if (!type) return array;
  const element = readCastType(type, problems);
  return cast(array, element && { ...element, array: "[]" });
}

/** Whether the second argument of `:in` is a form of its own, and not the values themselves. */
export function isValuesForm(node: CollectionNode): boolean {
  const [head] = node.items;
  return head?.kind === "keyword" && ["raw", "inline", "composite"].includes(head.name);
}

function readValues(node: Node, problems: Problem[]): Expression | undefined {
  if (!isCollection(node) || node.kind === "map" || node.items.length === 0) {
    return expected(node, 'a vector of values, such as ["s" "m"]', problems);
  }
  return isValuesForm(node) ? readExpression(node, problems) : readList(node.items, problems);
}

function readCase(
  nodes: readonly Node[],
  form: CollectionNode,
  problems: Problem[],
): Expression | undefined {
  const last = nodes.at(-2);
  const hasElse = last?.kind === "keyword" && last.name === "else";
  if (nodes.length % 2 === 1 || (hasElse && nodes.length === 2)) {
    const message =
      ":case takes conditions, each with its value, and may end with :else and a value.";
    problems.push(error(form, "bad-expression", message));
    return undefined;
  }
  const parts = readExpressions(nodes, problems);
  if (!parts) return undefined;
  const branches = [];
  for (let index = 0; index < parts.length - (hasElse ? 2 : 0); index += 2) {
    branches.push({ when: parts[index] as Expression, then: parts[index + 1] as Expression });
  }
  return { kind: "case", branches, ...(hasElse && { otherwise: parts.at(-1) }) };
}
