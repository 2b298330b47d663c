// Reads an expression, or any run of nodes, from left to right. It knows only whether an operand
// or an operator comes next, which is enough to tell a column from one of SQL's own words.
import { words } from "../sql-quote";
import type { SqlToken } from "../sql-tokens";
import type { Reader, Value } from "./grammar";
import { asName, indexOfWord, inParentheses, isWord, isWordIn, type Nodes, pathAt } from "./nodes";
import { noteLiteral, type Operand, readField, readNamed } from "./operand";
import { isQuery, startsQuery } from "./query-start";
import { doubting } from "./reading";
import { readType } from "./rows";
import { type Row, UNKNOWN_ROW } from "./schema-names";
import { noteUnwritten, type Scope } from "./scope";
import { typeAt } from "./types";

/** Reserved words that are a value, or end one. */
const ENDS_VALUE = words(`
  null true false end isnull notnull asc desc default user current_catalog current_date
  current_role current_schema current_time current_timestamp current_user localtime localtimestamp
  session_user
`);
/** Words that are not reserved, and that an operand follows when they follow one. */
const INFIX = words("between escape by rows range groups passing value uescape");
/** Words that are not reserved, and that belong to the operand before them. */
const POSTFIX = words(`
  preceding following nulls first last exclude current row ties no others next unknown document
  normalized nfc nfd nfkc nfkd json scalar object keys without absent format error empty
`);
/** Words that SQL reads together, and whether an operand follows them. */
const PHRASES: readonly (readonly [readonly string[], boolean])[] = [
  [["order", "by"], true],
  [["partition", "by"], true],
  [["grouping", "sets"], true],
  [["at", "time", "zone"], true],
  [["at", "local"], false],
  [["unbounded", "preceding"], false],
  [["unbounded", "following"], false],
  [["current", "row"], false],
];
const PHRASE_STARTS = new Set(PHRASES.map(([[first = ""]]) => first));

/** Far more than any real query has. The limit prevents a stack overflow. */
const MAX_NESTING = 250;

/** With `isItem`, it may end in a label, and a subquery that is all of it keeps its column's name. */
export function readExpression(reading: Reader, scope: Scope, nodes: Nodes, isItem = false): Value {
  if (reading.nesting > MAX_NESTING) return {};
  reading.nesting++;
  const value = readOperands(reading, scope, nodes, isItem);
  reading.nesting--;
  return value;
}

function readOperands(reading: Reader, scope: Scope, nodes: Nodes, isItem: boolean): Value {
  let value: Value = {};
  let firstRow: Row | undefined;
  let [isWhole, expectsOperand] = [true, true];
  const result = (label?: SqlToken): Value => ({ ...(isWhole && value), firstRow, label });

  for (let at = 0; at < nodes.length;) {
    const isLast = isWord(nodes[at], "as") ? at === nodes.length - 2 : at === nodes.length - 1;
    const label = nodes.at(-1);
    if (isItem && isLast && !expectsOperand && label?.kind !== "group") {
      if (isWord(nodes[at], "as") || asName(label)) return result(label);
    }
    const suffix = expectsOperand ? undefined : readSuffix(reading, scope, nodes, at, value);
    const syntax = suffix ? undefined : syntaxAt(nodes, at, expectsOperand);
    if (syntax) {
      [at, expectsOperand, isWhole] = [syntax.next, syntax.expectsOperand, false];
      continue;
    }
    isWhole &&= at === 0 || suffix !== undefined;
    const isStray = !suffix && !expectsOperand && isBareName(nodes, at);
    const read = (): Operand => readOperand(reading, scope, nodes, at, isItem && at === 0);
    const operand = suffix ?? (isStray ? doubting(reading, read) : read());
    if (isWhole) firstRow = operand.value.row;
    [value, at, expectsOperand] = [operand.value, operand.next, false];
  }
  return result();
}

function isBareName(nodes: Nodes, at: number): boolean {
  const isMore = isWord(nodes[at + 1], ".") || inParentheses(nodes[at + 1]);
  return asName(nodes[at]) !== undefined && !isMore && !startsQuery(nodes, at);
}

/** Skips the operator or keyword at `at`. Returns undefined if an operand starts there. */
function syntaxAt(
  nodes: Nodes,
  at: number,
  expectsOperand: boolean,
): { next: number; expectsOperand: boolean } | undefined {
  const node = nodes[at];
  const skip = (count: number, isFollowed: boolean): ReturnType<typeof syntaxAt> => ({
    next: at + count,
    expectsOperand: isFollowed,
  });
  if (node?.kind === "symbol") return node.value === "$" ? undefined : skip(1, true);
  if (node?.kind !== "word" || startsQuery(nodes, at) || isWord(node, "case", "cast")) {
    return undefined;
  }
  const phrase =
    PHRASE_STARTS.has(node.value) &&
    PHRASES.find(([all]) => all.every((word, index) => isWord(nodes[at + index], word)));
  if (phrase) return skip(phrase[0].length, phrase[1]);
  if (isWord(node, "operator") && inParentheses(nodes[at + 1])) return skip(2, true);
  // A label, as in `xmlforest(title as name)`.
  if (isWord(node, "as") && asName(nodes[at + 1])) return skip(2, false);
  // What follows IS, or a NOT between operands, is more of the operator.
  if (isWord(node, "is", "not", "returning")) return skip(1, expectsOperand);
  if (isWordIn(node, ENDS_VALUE)) return expectsOperand ? undefined : skip(1, false);
  if (!asName(node)) return skip(1, true);
  if (expectsOperand) return undefined;
  if (isWordIn(node, INFIX)) return skip(1, true);
  return isWordIn(node, POSTFIX) ? skip(1, false) : undefined;
}

function readOperand(
  reading: Reader,
  scope: Scope,
  nodes: Nodes,
  at: number,
  keepsNames: boolean,
): Operand {
  const [node, after] = [nodes[at], nodes[at + 1]];
  if (startsQuery(nodes, at)) {
    // In PL/pgSQL, `FOR row IN SELECT … LOOP` goes on with the loop's first statement.
    const next = isWord(nodes[at - 1], "in") ? indexOfWord(nodes, at, "loop") : nodes.length;
    // A record takes the names of the columns.
    const isRecord = next < nodes.length || isWord(nodes[at - 1], "for");
    reading.readQuery(reading, scope, nodes.slice(at, next), { keepsNames: isRecord });
    return { value: {}, next };
  }
  if (node?.kind === "group") {
    if (!isQuery(node.items)) {
      return { value: readExpression(reading, scope, node.items), next: at + 1 };
    }
    const [column] = reading.readQuery(reading, scope, node.items, { keepsNames }).columns;
    return { value: { column, row: column?.row?.() }, next: at + 1 };
  }
  if (isWord(node, "case")) return readCase(reading, scope, nodes, at);
  if (isWord(node, "cast")) {
    const items = inParentheses(after) ?? [];
    const as = items.findLastIndex((item) => isWord(item, "as"));
    const inner = readExpression(reading, scope, as < 0 ? items : items.slice(0, as));
    return { value: as < 0 ? inner : readCast(reading, items, as + 1, inner).value, next: at + 2 };
  }
  if (isWord(node, "$")) {
    const parameter = scope.parameters?.[Number(after?.value) - 1];
    // The lexer takes the dot of `$1.title` into the number.
    const field = after?.value.endsWith(".") ? asName(nodes[at + 2]) : undefined;
    if (field) return { value: readField(reading, parameter?.row?.(), field), next: at + 3 };
    return { value: { row: parameter?.row?.() }, next: at + 2 };
  }
  if (asName(node)) return readNamed(reading, scope, nodes, at);
  return { value: node?.kind === "string" ? { literal: node } : {}, next: at + 1 };
}

/** Reads a CASE. PostgreSQL names its result column after the ELSE branch. */
function readCase(reading: Reader, scope: Scope, nodes: Nodes, start: number): Operand {
  let [depth, end, otherwise] = [0, start, -1];
  for (; end < nodes.length; end++) {
    if (isWord(nodes[end], "case")) depth++;
    else if (isWord(nodes[end], "else") && depth === 1) otherwise = end;
    else if (isWord(nodes[end], "end") && --depth === 0) break;
  }
  // PL/pgSQL's CASE ends in a later statement.
  if (depth > 0) return { value: {}, next: start + 1 };
  readExpression(reading, scope, nodes.slice(start + 1, otherwise < 0 ? end : otherwise));
  const last = readExpression(reading, scope, otherwise < 0 ? [] : nodes.slice(otherwise + 1, end));
  return { value: last.isNamedByType ? {} : last, next: end + 1 };
}

function readCast(reading: Reader, nodes: Nodes, start: number, value: Value): Operand {
  const { parts, next } = typeAt(nodes, start);
  const row = readType(reading, nodes, start);
  if (value.literal) noteLiteral(reading, value.literal, parts);
  const { name, column, isNamedByType } = value;
  const hasName = (name ?? column) && !isNamedByType;
  return {
    value: hasName ? { name, column, row } : { name: parts.at(-1), isNamedByType: true, row },
    next,
  };
}

/** Reads what extends an operand: a cast, a subscript, a field selection or a window. */
function readSuffix(
  reading: Reader,
  scope: Scope,
  nodes: Nodes,
  at: number,
  value: Value,
): Operand | undefined {
  const [node, after] = [nodes[at], nodes[at + 1]];
  const items = inParentheses(after);
  if (isWord(node, "::")) return readCast(reading, nodes, at + 1, value);
  if (isWord(node, "collate")) return { value, next: Math.max(pathAt(nodes, at + 1).next, at + 2) };
  if (node?.kind === "group" && node.value === "[") {
    readExpression(reading, scope, node.items);
    return { value, next: at + 1 };
  }
  if (isWord(node, ".") && after) {
    const name = asName(after);
    if (name) return { value: readField(reading, value.row, name), next: at + 2 };
    noteUnwritten(reading, value.row?.columns ?? [], after);
    return { value: { row: value.row ?? UNKNOWN_ROW, isStar: true }, next: at + 2 };
  }
  if (isWord(node, "over") && (items ?? asName(after))) {
    readWindow(reading, scope, items ?? []);
    return { value, next: at + 2 };
  }
  if (isWord(node, "filter") && items) {
    readExpression(reading, scope, items);
    return { value, next: at + 2 };
  }
  if (isWord(node, "within") && isWord(after, "group")) {
    readExpression(reading, scope, inParentheses(nodes[at + 2]) ?? []);
    return { value, next: at + 3 };
  }
  return undefined;
}

/** Unless it starts with PARTITION BY or ORDER BY, it starts with a window's name or with its frame. */
export function readWindow(reading: Reader, scope: Scope, items: Nodes): void {
  let start = 0;
  if (asName(items[0]) && !isWord(items[1], "by")) start++;
  if (isWord(items[start], "rows", "range", "groups")) start++;
  if (isWord(items[start], "between")) start++;
  readExpression(reading, scope, items.slice(start));
}
