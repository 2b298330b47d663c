// An operand that starts with a name: a column, a whole row, a call or a typed literal.
import type { SqlToken } from "../sql-tokens";
import type { Reader, Value } from "./grammar";
import { asName, indexOfWord, inParentheses, isWord, type Nodes, pathAt } from "./nodes";
import {
  doubting,
  type Kinds,
  nameOf,
  noteObjects,
  noteObjectsInText,
  RELATIONS,
  TYPES,
} from "./reading";
import { readType, rowOf } from "./rows";
import { type Column, type Row, UNKNOWN_ROW } from "./schema-names";
import { noteBareColumn, noteColumnOf, noteSource, noteUnwritten, type Scope } from "./scope";
import { endOfUnits, typeAt } from "./types";

export interface Operand {
  readonly value: Value;
  readonly next: number;
}

/** The types whose literals name an object. */
const OBJECT_TYPES: ReadonlyMap<string, Kinds> = new Map([
  ["regclass", RELATIONS],
  ["regtype", TYPES],
  ["regproc", ["function"]],
  ["regprocedure", ["function"]],
]);
const TAKES_RELATION = /^((next|curr|set)val|to_regclass|pg_(\w*relation|table|indexes)_size)$/;
const RETURNS_ITS_ARGUMENT = /^(unnest|coalesce|jsonb?_populate_record(set)?)$/;

export function noteLiteral(reading: Reader, literal: SqlToken, type: readonly SqlToken[]): void {
  const kinds = OBJECT_TYPES.get(type.at(-1)?.value ?? "");
  if (kinds) noteObjectsInText(reading, literal, kinds);
}

export function readNamed(reading: Reader, scope: Scope, nodes: Nodes, start: number): Operand {
  const type = typeAt(nodes, start);
  const literal = nodes[type.next];
  if (literal?.kind === "string") {
    readType(reading, nodes, start);
    noteLiteral(reading, literal, type.parts);
    const next = isWord(nodes[start], "interval")
      ? endOfUnits(nodes, type.next + 1)
      : type.next + 1;
    return { value: { name: type.parts.at(-1), isNamedByType: true }, next };
  }
  const { parts, next } = pathAt(nodes, start);
  const args = inParentheses(nodes[next]);
  if (args) return { value: readCall(reading, scope, parts, args), next: next + 1 };

  const star = nodes[next + 1];
  if (isWord(nodes[next], ".") && star?.value.startsWith("*")) {
    const row = noteSource(reading, scope, parts)?.row ?? UNKNOWN_ROW;
    noteUnwritten(reading, row.columns, star);
    return { value: { row, isStar: true }, next: next + 2 };
  }
  // The name of an argument, or of a variable that is assigned.
  const isAssigned = isWord(nodes[next], ":") && isWord(nodes[next + 1], "=");
  const isArgument = nodes[next]?.kind === "symbol" && nodes[next]?.value.startsWith("=>");
  if (parts.length === 1 && (isAssigned || isArgument)) return { value: {}, next };
  return { value: readReference(reading, scope, parts), next };
}

function valueOf(name: SqlToken, column: Column | undefined): Value {
  return { name, column, row: column?.row?.() };
}

function readReference(reading: Reader, scope: Scope, parts: readonly SqlToken[]): Value {
  const name = parts.at(-1);
  if (!name) return {};
  if (parts.length > 1) {
    const source = noteSource(reading, scope, parts.slice(0, -1));
    if (source) return readField(reading, source.row, name);
  } else {
    const column = noteBareColumn(reading, scope, name);
    if (column) return valueOf(name, column);
    const row = noteSource(reading, scope, parts)?.row;
    if (row) {
      noteUnwritten(reading, row.columns, name);
      return { name, row };
    }
  }
  // In a fragment, such as a part of a signature, it may be a type.
  doubting(reading, () => noteObjects(reading, parts, ["type"]));
  return { name };
}

/** `row.name` is a column, or else the call of a function on the row. */
export function readField(reading: Reader, row: Row | undefined, name: SqlToken): Value {
  const column = row && noteColumnOf(reading, row, name);
  if (column) return valueOf(name, column);
  if (row && !row.isOpen) {
    if (noteObjects(reading, [name], ["function"]).objects.length > 0) {
      noteUnwritten(reading, row.columns, name);
    }
    return { name };
  }
  doubting(reading, () => {
    noteObjects(reading, [name], ["function"]);
    if (row) return;
    // A value of unknown type may be a row of any table that the text has named.
    const objects = reading.mentions.flatMap(({ of }) =>
      of.target && !("table" in of.target) ? { ...of, target: of.target } : [],
    );
    const rows = rowOf(reading, { objects, isFormer: false, isDoubtful: true });
    if (rows) noteColumnOf(reading, rows, name);
  });
  return { name };
}

export function readCall(
  reading: Reader,
  scope: Scope,
  parts: readonly SqlToken[],
  args: Nodes,
): Value {
  const name = parts.at(-1);
  if (!name) return {};
  const called = noteObjects(reading, parts, ["function"]);
  const [first] = args;
  if (first?.kind === "string" && TAKES_RELATION.test(name.value) && !isWord(args[1], "::", "||")) {
    noteObjectsInText(reading, first, RELATIONS);
  }
  // The result has the names of these arguments, as a query has those of its items.
  if (isWord(name, "xmlforest", "xmlattributes")) {
    reading.readItems(reading, scope, args, true);
    return { name };
  }
  const known = name.kind === "word" ? ownArguments(nameOf(name), args) : [0, args.length];
  const argument = reading.readExpression(reading, scope, args.slice(...known));
  doubting(reading, () => reading.readExpression(reading, scope, args.slice(known[1])));
  if (called.objects.length > 0) return { name, row: rowOf(reading, called) };

  // `title(book)` is a column, and `mood('ok')` a cast.
  const isOneRow = args.length === 1 && asName(first) && parts.length === 1;
  if (isOneRow && argument.row) doubting(reading, () => readField(reading, argument.row, name));
  noteObjects(reading, parts, ["type"]);
  return { name, row: RETURNS_ITS_ARGUMENT.test(name.value) ? argument.firstRow : undefined };
}

/** The range of a call's arguments that holds expressions, for calls with special syntax. */
function ownArguments(name: string, args: Nodes): [number, number] {
  switch (name) {
    case "extract":
    case "xmlparse":
    case "xmlserialize":
      return [1, args.length];
    case "xmlelement":
    case "xmlpi":
      return [2, args.length];
    case "normalize":
      return [0, indexOfWord(args, 0, ",")];
    case "xmltable":
    case "json_table":
      return [0, indexOfWord(args, 0, "columns")];
    default:
      return [0, args.length];
  }
}
