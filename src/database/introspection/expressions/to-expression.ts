// Turns PostgreSQL's syntax tree into HoneySQL, where HoneySQL can express it.
import type {
  A_Const,
  A_Expr,
  BoolExpr,
  CaseExpr,
  FuncCall,
  Node,
  TypeCast,
  TypeName,
} from "libpg-query";
import type { ColumnType } from "../../../schema/column-type";
import { BARE_FUNCTIONS, type Expression } from "../../../schema/expression";
import type { Name, SqlPath } from "../../../schema/names";
import { typeKey } from "./column-types";
import { constantText, namesIn, treeText } from "./syntax";

/** What the names in an expression stand for. Each gives nothing for what has no keyword. */
export interface Vocabulary {
  column(sqlName: string): { readonly name: Name; readonly typeSql: string } | undefined;
  type(type: TypeName): ColumnType | undefined;
  function(path: SqlPath): Name | undefined;
}

interface Context extends Vocabulary {
  /** Leave out the casts that PostgreSQL probably added, and restore the short forms it expanded. */
  readonly plain: boolean;
}

class NoHoneySql extends Error {}

const OPERATORS: ReadonlyMap<string, string> = new Map([
  ..."= <> < <= > >= + - * / % || && & | -> ->>".split(" ").map((sign) => [sign, sign] as const),
  ["~", "regex"],
  ["~*", "iregex"],
  ["~~", "like"],
  ["!~~", "not_like"],
  ["~~*", "ilike"],
  ["!~~*", "not_ilike"],
]);
const CHAINED = ["+", "*", "||"];
const MAX_INTEGER = 2n ** 31n - 1n;

export function toExpression(
  node: Node,
  vocabulary: Vocabulary,
  plain: boolean,
): Expression | undefined {
  try {
    return convert(node, { ...vocabulary, plain });
  } catch (error) {
    if (error instanceof NoHoneySql) return undefined;
    throw error;
  }
}

/** The constant that PostgreSQL writes back as `'…'::type`, if the node is one. */
export function labelledConstant(node: Node): Expression | undefined {
  if (!("TypeCast" in node)) return undefined;
  const { arg, typeName } = node.TypeCast;
  if (!arg || !("A_Const" in arg) || !arg.A_Const.sval) return undefined;
  const value = arg.A_Const.sval.sval ?? "";
  const isNumber = typeOfNumber(value) === typeKey(typeName);
  return isNumber ? { kind: "number", text: value } : { kind: "string", value };
}

/** The type that a number has when it is written without quotes. */
function typeOfNumber(text: string): string | undefined {
  if (/^-?(0|[1-9]\d*)\.\d+$/.test(text)) return "numeric";
  if (!/^-?[1-9]\d{0,17}$/.test(text)) return undefined;
  return BigInt(text) > MAX_INTEGER || BigInt(text) < -MAX_INTEGER - 1n ? "int8" : "int4";
}

function need<Value>(value: Value | undefined | false): Value {
  if (value === undefined || value === false) throw new NoHoneySql();
  return value;
}

const call = (name: string, ...args: Expression[]): Expression => ({ kind: "call", name, args });
const NULL: Expression = { kind: "null" };

function convert(node: Node, context: Context): Expression {
  const operands = (nodes: readonly Node[] = []): Expression[] =>
    nodes.map((one) => operand(one, context));
  if ("A_Const" in node) return constant(node.A_Const);
  if ("ColumnRef" in node) return column(namesIn(node.ColumnRef.fields), context);
  if ("TypeCast" in node) return cast(node.TypeCast, context);
  if ("A_Expr" in node) return operation(node.A_Expr, context);
  if ("BoolExpr" in node) return logic(node.BoolExpr, context);
  if ("FuncCall" in node) return functionCall(node.FuncCall, context);
  if ("CaseExpr" in node) return caseOf(node.CaseExpr, context);
  if ("CoalesceExpr" in node) return call("coalesce", ...operands(node.CoalesceExpr.args));
  if ("MinMaxExpr" in node) {
    const { op, args } = node.MinMaxExpr;
    return call(op === "IS_LEAST" ? "least" : "greatest", ...operands(args));
  }
  if ("A_ArrayExpr" in node) {
    return call("array", { kind: "list", items: operands(need(node.A_ArrayExpr.elements)) });
  }
  if ("NullTest" in node) {
    const { nulltesttype, arg } = node.NullTest;
    return call(nulltesttype === "IS_NULL" ? "is" : "is_not", convert(need(arg), context), NULL);
  }
  if ("BooleanTest" in node) {
    const { booltesttype: test = "IS_UNKNOWN", arg } = node.BooleanTest;
    need(!test.endsWith("UNKNOWN"));
    const value: Expression = { kind: "boolean", value: test.endsWith("TRUE") };
    return call(test.startsWith("IS_NOT") ? "is_not" : "is", convert(need(arg), context), value);
  }
  const word = "SQLValueFunction" in node ? node.SQLValueFunction.op : undefined;
  const name = need(word).slice("SVFOP_".length).toLowerCase();
  return need(BARE_FUNCTIONS.has(name) && call(name));
}

function constant(value: A_Const): Expression {
  need(!value.bsval);
  const text = constantText(value);
  if (text === undefined) return NULL;
  if (value.boolval) return { kind: "boolean", value: text === "true" };
  if (value.sval) return { kind: "string", value: text };
  return need(/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && { kind: "number" as const, text });
}

function column(names: readonly string[], context: Context): Expression {
  const [sqlName = "", row, ...more] = names.toReversed();
  const { name } = need(more.length === 0 && context.column(sqlName));
  if (row === undefined) return { kind: "column", name };
  return { kind: "column", name, row: need((row === "new" || row === "old") && row) };
}

function cast(node: TypeCast, context: Context): Expression {
  const literal = context.plain ? labelledConstant({ TypeCast: node }) : undefined;
  if (literal?.kind === "number") return literal;
  const type = need(context.type(need(node.typeName)));
  return { kind: "cast", value: convert(need(node.arg), context), type };
}

/** An argument of an operator or function, whose type PostgreSQL can often work out itself. */
function operand(node: Node, context: Context): Expression {
  if (!context.plain || !("TypeCast" in node) || node.TypeCast.typeName?.typmods) {
    return convert(node, context);
  }
  const inner = need(node.TypeCast.arg);
  const target = typeKey(node.TypeCast.typeName);
  // PostgreSQL would infer the cast to interval, but it makes the expression easier to read.
  const literal = target === "interval" ? undefined : labelledConstant(node);
  if (literal) return literal;
  const source =
    "ColumnRef" in inner && context.column(namesIn(inner.ColumnRef.fields).at(-1) ?? "");
  if (source && target === "text" && source.typeSql.startsWith("character")) {
    return convert(inner, context);
  }
  const isConstant = "A_Const" in inner || labelledConstant(inner)?.kind === "number";
  const isImplied =
    ["numeric", "float8"].includes(target) || ("A_Const" in inner && inner.A_Const.isnull);
  return convert(isConstant && isImplied ? inner : node, context);
}

function operation({ kind, name, lexpr, rexpr }: A_Expr, context: Context): Expression {
  const sign = namesIn(name).join(".");
  const right = need(rexpr);
  if (!lexpr) return call(need(sign === "-" && sign), operand(right, context));
  const left = operand(lexpr, context);
  const items = (nodes: readonly Node[] = []): Expression[] =>
    nodes.map((one) => operand(one, context));
  const listed = "List" in right ? right.List.items : undefined;
  switch (kind) {
    case "AEXPR_OP":
    case "AEXPR_LIKE":
    case "AEXPR_ILIKE": {
      const isChain = left.kind === "call" && left.name === sign && CHAINED.includes(sign);
      return call(
        need(OPERATORS.get(sign)),
        ...(isChain ? left.args : [left]),
        operand(right, context),
      );
    }
    case "AEXPR_OP_ANY":
    case "AEXPR_OP_ALL": {
      const elements = need("A_ArrayExpr" in right && right.A_ArrayExpr.elements);
      need(context.plain && elements.length > 1 && sign === (kind === "AEXPR_OP_ANY" ? "=" : "<>"));
      return call(sign === "=" ? "in" : "not_in", ...membership(lexpr, elements, context));
    }
    case "AEXPR_IN":
      return call(sign === "=" ? "in" : "not_in", left, { kind: "list", items: items(listed) });
    case "AEXPR_BETWEEN":
      return call("between", left, ...items(listed));
    case "AEXPR_DISTINCT":
      return call("is_distinct_from", left, operand(right, context));
    case "AEXPR_NULLIF":
      return call("nullif", left, operand(right, context));
    default:
      throw new NoHoneySql();
  }
}

/** The two sides of the `IN` that PostgreSQL would write back with these very casts. */
function membership(value: Node, elements: readonly Node[], context: Context): Expression[] {
  const castOf = (node: Node | undefined): string | undefined =>
    node && "TypeCast" in node ? typeKey(node.TypeCast.typeName) : undefined;
  const [valueType, elementType] = [castOf(value), castOf(elements[0])];
  need(elementType !== "varchar" || valueType !== undefined);
  const items = elements.map((element) => {
    const inner = "TypeCast" in element && !labelledConstant(element) && element.TypeCast.arg;
    return inner ? convert(inner, context) : operand(element, context);
  });
  return [(valueType === elementType ? convert : operand)(value, context), { kind: "list", items }];
}

function logic({ boolop, args = [] }: BoolExpr, context: Context): Expression {
  const parts = args.map((arg) => convert(arg, context));
  if (boolop !== "AND_EXPR") return call(boolop === "OR_EXPR" ? "or" : "not", ...parts);
  const sides = (part: Expression | undefined, sign: string): readonly Expression[] =>
    part?.kind === "call" && part.name === sign ? part.args : [];
  const [value, low] = sides(parts[0], ">=");
  const [again, high] = sides(parts[1], "<=");
  const isRange = context.plain && parts.length === 2 && treeText(value) === treeText(again);
  return isRange && value && low && high
    ? call("between", value, low, high)
    : call("and", ...parts);
}

function functionCall(node: FuncCall, context: Context): Expression {
  const { funcname, funcformat, args = [], location, ...special } = node;
  need(Object.keys(special).length === 0);
  const [name = "", schema] = namesIn(funcname).reverse();
  const values = args.map((arg) => operand(arg, context));
  if (funcformat !== "COERCE_SQL_SYNTAX")
    return call(need(context.function({ schema, name })), ...values);
  return call(need(name === "btrim" && args.length === 1 && "trim"), ...values);
}

function caseOf({ arg, args = [], defresult }: CaseExpr, context: Context): Expression {
  need(!arg);
  const branches = args.map((branch) => {
    const { expr, result } = need("CaseWhen" in branch && branch.CaseWhen);
    return { when: convert(need(expr), context), then: operand(need(result), context) };
  });
  const otherwise = defresult && operand(defresult, context);
  return { kind: "case", branches, ...(otherwise && otherwise.kind !== "null" && { otherwise }) };
}
