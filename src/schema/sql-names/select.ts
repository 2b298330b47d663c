// One SELECT: its list of items, and the clauses that see its tables.
import { words } from "../sql-quote";
import { readExpression, readWindow } from "./expression";
import { readFrom } from "./from";
import type { Reader } from "./grammar";
import {
  asName,
  type Clause,
  clausesOf,
  indexOfWord,
  inParentheses,
  isWord,
  isWordIn,
  type Nodes,
  splitAt,
} from "./nodes";
import { amendMentions, nameOf } from "./reading";
import type { Column, Row } from "./schema-names";
import {
  columnsNamed,
  noteBareColumn,
  noteColumns,
  noteSource,
  noteUnwritten,
  qualifierOf,
  type Scope,
  within,
} from "./scope";

const HEADS = words("from into where group having window order limit offset fetch for returning");

export function selectClauses(nodes: Nodes): Clause[] {
  return clausesOf(nodes, (node, at) => {
    if (!isWordIn(node, HEADS)) return false;
    const previous = nodes[at - 1];
    if (node.value === "group") return isWord(nodes[at + 1], "by");
    if (node.value === "for") return !isWord(previous, "collation");
    if (node.value !== "from") return true;
    const isComparison = isWord(previous, "distinct") && isWord(nodes[at - 2], "is", "not");
    const isRowsFrom =
      isWord(previous, "rows") &&
      isWord(nodes[at - 2], "from", "join", "lateral", ",") &&
      nodes.slice(0, at - 1).some((earlier) => isWord(earlier, "from"));
    return !isComparison && !isRowsFrom;
  });
}

export function readSelect(reading: Reader, outer: Scope, nodes: Nodes, keepsNames: boolean): Row {
  const [list, ...clauses] = selectClauses(nodes.slice(1));
  const from = clauses.find(({ head }) => head === "from")?.nodes ?? [];
  const scope = within(outer, readFrom(reading, outer, from));
  let items = list?.nodes ?? [];
  if (isWord(items[0], "all", "distinct")) items = items.slice(1);
  const distinctOn = isWord(items[0], "on") ? inParentheses(items[1]) : undefined;
  const intoRecord = clauses.some(({ head }) => head === "into");
  const row = readItems(reading, scope, items.slice(distinctOn ? 2 : 0), keepsNames || intoRecord);
  readSortKeys(reading, scope, distinctOn ?? [], row);
  for (const clause of clauses) readClause(reading, scope, clause, row);
  return row;
}

export function readClauses(reading: Reader, scope: Scope, nodes: Nodes, result: Row): void {
  for (const clause of selectClauses(nodes)) readClause(reading, scope, clause, result);
}

export function readClause(
  reading: Reader,
  scope: Scope,
  { head, nodes }: Clause,
  result: Row,
): void {
  switch (head) {
    case "from":
      return;
    case "order":
      return readSortKeys(reading, scope, nodes.slice(1), result);
    case "group":
      return readGroupKeys(
        reading,
        scope,
        nodes.slice(isWord(nodes[1], "all", "distinct") ? 2 : 1),
        result,
      );
    case "window":
      return nodes.forEach((node) => readWindow(reading, scope, inParentheses(node) ?? []));
    case "fetch":
      return void readExpression(
        reading,
        scope,
        nodes.filter((node) => node.kind === "group"),
      );
    case "for":
      // FOR UPDATE OF names tables.
      for (const [first] of splitAt(nodes.slice(indexOfWord(nodes, 0, "of") + 1), ",")) {
        const table = asName(first);
        if (table) noteSource(reading, scope, [table]);
      }
      return;
    case "into":
      // The targets of INTO are variables.
      return void readExpression(reading, scope.outer ?? scope, nodes);
    default:
      readExpression(reading, scope, nodes);
  }
}

/** Gives the columns of a select list, or of RETURNING. */
export function readItems(reading: Reader, scope: Scope, nodes: Nodes, keepsNames: boolean): Row {
  const rows = splitAt(nodes, ",").map((item) => readItem(reading, scope, item, keepsNames));
  return {
    columns: rows.flatMap(({ columns }) => columns),
    isOpen: rows.some(({ isOpen }) => isOpen),
  };
}

function readItem(reading: Reader, scope: Scope, item: Nodes, keepsNames: boolean): Row {
  const [first, last] = [item[0], item.at(-1)];
  if (!first || !last) return { columns: [] };
  if (item.length === 1 && isWord(first, "*")) {
    noteUnwritten(reading, scope.row.columns, first);
    return scope.row;
  }
  const count = reading.mentions.length;
  const { name, column, row, isStar, label } = readExpression(reading, scope, item, true);
  if (isStar && row) return row;
  const named = (text: string): Row => ({ columns: [{ path: { name: text }, row: () => row }] });
  if (label) {
    const isPlain = item.every(
      (node) => node.kind !== "group" && (asName(node) ?? isWord(node, ".", "as")),
    );
    if (name && column && isPlain) {
      amendMentions(reading, count, name.end, { label: { name: nameOf(label), end: label.end } });
    }
    return named(nameOf(label));
  }
  // Without a label to keep it, the name is the column's own, and follows its renames.
  if (column && !(name && keepsNames)) return { columns: [column] };
  if (name && keepsNames) amendMentions(reading, count, name.end, { itemEnd: last.end });
  return named(name ? nameOf(name) : "?column?");
}

/** The name, if a sort key is only a name with an optional direction. */
function loneName(key: Nodes): ReturnType<typeof asName> {
  if (key.length > 1 && !isWord(key[1], "asc", "desc", "nulls", "using")) return undefined;
  const inner = inParentheses(key[0]);
  return inner ? loneName(inner) : asName(key[0]);
}

/** A lone name in ORDER BY or DISTINCT ON is a column of the result, if one has that name. */
function readSortKeys(reading: Reader, scope: Scope, nodes: Nodes, result: Row): void {
  for (const key of splitAt(nodes, ",")) {
    const name = loneName(key);
    const columns = name ? columnsNamed(reading, result, nameOf(name)) : [];
    if (name && columns.length > 0) {
      const rivals = (): Column[] => result.columns.filter((column) => !columns.includes(column));
      noteColumns(reading, columns, name, {
        bare: { rivals, qualifier: qualifierOf(scope, columns) },
      });
    } else if (!name || !noteBareColumn(reading, scope, name, result.columns)) {
      readExpression(reading, scope, key);
    }
  }
}

/** In GROUP BY, a lone name is a column of the result only if no table has such a column. */
function readGroupKeys(reading: Reader, scope: Scope, nodes: Nodes, result: Row): void {
  for (const key of splitAt(nodes, ",")) {
    const name = loneName(key);
    const isOfResult = name && columnsNamed(reading, scope.row, nameOf(name)).length === 0;
    const columns = isOfResult ? columnsNamed(reading, result, nameOf(name)) : [];
    if (name && columns.length > 0) {
      noteColumns(reading, columns, name, { bare: { rivals: () => scope.row.columns } });
    } else readExpression(reading, scope, key);
  }
}
