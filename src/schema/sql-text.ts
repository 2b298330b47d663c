// Writes types and expressions as SQL.
import type { ColumnType, ScalarType } from "./column-type";
import { BARE_FUNCTIONS, type Call, type Expression } from "./expression";
import { splitName } from "./names";
import { type Naming, sqlNaming } from "./naming";
import type { IndexElement, Schema, Table } from "./schema";
import { quoteName, quotePath, quoteText } from "./sql-quote";

const WORD_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["!=", "<>"],
  ["not=", "<>"],
  ["regex", "~"],
  ["iregex", "~*"],
  ...[
    "and",
    "or",
    "is",
    "is_not",
    "is_distinct_from",
    "is_not_distinct_from",
    "in",
    "not_in",
    "like",
    "not_like",
    "ilike",
    "not_ilike",
    "similar_to",
    "not_similar_to",
    "at_time_zone",
    "escape",
  ].map((name) => [name, name.replaceAll("_", " ").toUpperCase()] as const),
]);

/** The SQL of an infix operator, or undefined for a function. */
export function operatorOf(name: string): string | undefined {
  const isSymbolic = /^[-+*/<>=~!@#%^&|?]+$/.test(name) && !/--|\/\*/.test(name);
  return WORD_OPERATORS.get(name) ?? (isSymbolic ? name : undefined);
}

export function typeSql(type: ColumnType, schema: Schema): string {
  return renderType(type, sqlNaming(schema));
}

/** Columns are those of `table`. */
export function expressionSql(expression: Expression, schema: Schema, table?: Table): string {
  return renderExpression(expression, sqlNaming(schema, table));
}

export function renderType(type: ColumnType, naming: Naming): string {
  return renderScalarType(type, naming) + (type.array === undefined ? "" : "[]");
}

function renderScalarType(type: ScalarType, naming: Naming): string {
  if (type.kind === "raw") return naming.raw(type.sql);
  if (type.kind !== "builtin") return naming.type(type.name);
  const name = type.name === "double_precision" ? "double precision" : type.name;
  return type.sizes.length === 0 ? name : `${name}(${type.sizes.join(", ")})`;
}

export function renderExpression(expression: Expression, naming: Naming): string {
  const render = (part: Expression): string => renderExpression(part, naming);
  switch (expression.kind) {
    case "column":
      return (
        (expression.row ? `${expression.row.toUpperCase()}.` : "") + naming.column(expression.name)
      );
    case "string":
      return quoteText(expression.value);
    case "number":
      return expression.text.replace(/^\+|[MN]$/g, "");
    case "boolean":
      return expression.value ? "TRUE" : "FALSE";
    case "null":
      return "NULL";
    case "raw":
      return naming.raw(expression.sql);
    case "list":
      return `(${expression.items.map(render).join(", ")})`;
    case "cast":
      return `CAST(${render(expression.value)} AS ${renderType(expression.type, naming)})`;
    case "case": {
      const branches = expression.branches.map(
        ({ when, then }) => `WHEN ${render(when)} THEN ${render(then)}`,
      );
      const otherwise = expression.otherwise ? [`ELSE ${render(expression.otherwise)}`] : [];
      return ["CASE", ...branches, ...otherwise, "END"].join(" ");
    }
    case "call":
      return renderSyntax(expression, naming) ?? renderFunction(expression, naming);
  }
}

/** An expression that keeps its meaning beside an operator, or after `DEFAULT`. */
export function renderOperand(expression: Expression, naming: Naming): string {
  const sql = renderExpression(expression, naming);
  if (expression.kind === "raw") return /^(any|all|some)\s*\(/i.test(sql) ? sql : `(${sql})`;
  if (expression.kind !== "call" || expression.name === "escape") return sql;
  const isLoose = ["not", "between", "not_between"].includes(expression.name);
  return isLoose || operatorOf(expression.name) ? `(${sql})` : sql;
}

/** The calls that SQL writes in a syntax of their own. */
function renderSyntax(call: Call, naming: Naming): string | undefined {
  const operator = operatorOf(call.name);
  if (operator) return renderOperation(operator, call.args, naming);
  const [first, second] = call.args;
  if (!first) return undefined;
  const operands = (): string[] => call.args.map((arg) => renderOperand(arg, naming));
  switch (call.name) {
    case "not":
      return `NOT ${renderOperand(first, naming)}`;
    case "between":
    case "not_between": {
      const [value, ...bounds] = operands();
      return `${value} ${call.name === "between" ? "" : "NOT "}BETWEEN ${bounds.join(" AND ")}`;
    }
    case "array": {
      const items = first.kind === "list" ? first.items : call.args;
      return `ARRAY[${items.map((item) => renderExpression(item, naming)).join(", ")}]`;
    }
    case "nest":
    case "composite":
      return renderExpression({ kind: "list", items: call.args }, naming);
    case "interval":
      if (first.kind === "string" && !second) return `INTERVAL ${quoteText(first.value)}`;
      return undefined;
    default:
      return undefined;
  }
}

function renderOperation(operator: string, args: readonly Expression[], naming: Naming): string {
  const operands = args.map((arg) => renderOperand(arg, naming));
  const [first, second] = args;
  if (args.length === 0) return operator === "OR" ? "FALSE" : "TRUE";
  if (args.length === 1) {
    return operator === "AND" || operator === "OR"
      ? operands.join("")
      : `${operator} ${operands[0]}`;
  }
  const isNullTest = args.length === 2 && (first?.kind === "null" || second?.kind === "null");
  if (isNullTest && (operator === "=" || operator === "<>")) {
    const tested = operands[second?.kind === "null" ? 0 : 1];
    return `${tested} ${operator === "=" ? "IS" : "IS NOT"} NULL`;
  }
  // After these, raw SQL is the rest of the syntax and no operand.
  if (second?.kind === "raw" && /^(IS|IS NOT|IN|NOT IN)$/.test(operator)) {
    return `${operands[0]} ${operator} ${naming.raw(second.sql)}`;
  }
  return operands.join(` ${operator} `);
}

function renderFunction({ name, args }: Call, naming: Naming): string {
  if (args.length === 0 && BARE_FUNCTIONS.has(name)) return name.toUpperCase();
  const list = args.map((arg) => renderExpression(arg, naming)).join(", ");
  return `${functionSql(name, naming)}(${list})`;
}

export function functionSql(name: string, naming: Naming): string {
  const { schema, local } = splitName(name);
  // Quoting would turn `coalesce` and its like from syntax into unknown functions.
  const plain = /^[a-z_][a-z0-9_]*$/.test(name) ? name : quotePath({ schema, name: local });
  return naming.function(name) ?? plain;
}

/** A column, or an expression in the parentheses that indexes and partition keys demand. */
export function renderKey(expression: Expression, naming: Naming): string {
  const sql = renderExpression(expression, naming);
  return expression.kind === "column" ? sql : `(${sql})`;
}

export function renderElement(element: IndexElement, naming: Naming): string {
  const descends = element.order === "desc";
  const nulls = element.nulls === (descends ? "first" : "last") ? undefined : element.nulls;
  return [
    renderKey(element.expression, naming),
    element.collate && `COLLATE ${quoteName(element.collate)}`,
    element.opclass && naming.raw(element.opclass),
    descends && "DESC",
    nulls && `NULLS ${nulls.toUpperCase()}`,
  ]
    .filter(Boolean)
    .join(" ");
}
