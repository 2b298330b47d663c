// Whole queries: WITH, set operations, and which kind of statement each branch is.
import { readExpression } from "./expression";
import { readRelation, withColumnNames } from "./from";
import type { QueryOptions, Reader } from "./grammar";
import { readModification } from "./modification";
import { asName, indexOfWord, inParentheses, isWord, type Nodes, splitAt } from "./nodes";
import { bodyOfWithQuery, ENDINGS, SET_OPERATIONS, startsQuery } from "./query-start";
import { nameOf } from "./reading";
import { type Row, UNKNOWN_ROW } from "./schema-names";
import { NO_SOURCES, noteUnwritten, type Scope, within } from "./scope";
import { readClauses, readSelect } from "./select";

/** Gives the columns of its result. */
export function readQuery(reading: Reader, outer: Scope, all: Nodes, options: QueryOptions): Row {
  const { scope, nodes } = isWord(all[0], "with")
    ? readWith(reading, outer, all)
    : { scope: outer, nodes: all };
  if (isWord(nodes[0], "insert", "update", "delete", "merge")) {
    return readModification(reading, scope, nodes, options.keepsNames);
  }
  const branches = splitAt(nodes, ...SET_OPERATIONS).map((branch) =>
    isWord(branch[0], "all", "distinct") ? branch.slice(1) : branch,
  );
  if (branches.length === 1 && isWord(nodes[0], "select", "perform")) {
    return readSelect(reading, scope, nodes, options.keepsNames);
  }

  // ORDER BY, LIMIT and the like apply to the whole set operation, and see only its result.
  const last = branches.pop() ?? [];
  const ending = indexOfWord(last, 0, ...ENDINGS);
  const [first = [], ...others] = [...branches, last.slice(0, ending)];
  const row = readBranch(reading, scope, first, options.keepsNames);
  options.onColumns?.(row);
  for (const branch of others) readBranch(reading, scope, branch, false);
  readClauses(reading, within(scope, { sources: [], row }), last.slice(ending), row);
  return row;
}

function readBranch(reading: Reader, scope: Scope, nodes: Nodes, keepsNames: boolean): Row {
  const [first] = nodes;
  const inner = inParentheses(first);
  if (inner) return readQuery(reading, scope, inner, { keepsNames });
  if (isWord(first, "select")) return readSelect(reading, scope, nodes, keepsNames);
  if (first && isWord(first, "table")) {
    const { row } = readRelation(reading, scope, nodes, 1).source;
    noteUnwritten(reading, row.columns, first);
    return row;
  }
  if (isWord(first, "truncate", "refresh")) {
    for (const item of splitAt(nodes.slice(isWord(first, "refresh") ? 3 : 1), ",")) {
      readRelation(reading, scope, item, isWord(item[0], "table", "concurrently") ? 1 : 0);
    }
    return UNKNOWN_ROW;
  }
  readExpression(reading, scope, nodes.slice(1));
  if (!isWord(first, "values")) return UNKNOWN_ROW;
  const values = splitAt(inParentheses(nodes[1]) ?? [], ",");
  return { columns: values.map((_, index) => ({ path: { name: `column${index + 1}` } })) };
}

function readWith(reading: Reader, outer: Scope, nodes: Nodes): { scope: Scope; nodes: Nodes } {
  const isRecursive = isWord(nodes[1], "recursive");
  const queries: { name: string; columns?: Nodes; body: Nodes }[] = [];
  let at = isRecursive ? 2 : 1;
  // SEARCH and CYCLE, between the queries, name only the columns of a query's result.
  for (; at < nodes.length; at++) {
    const [name, body] = [asName(nodes[at]), bodyOfWithQuery(nodes, at)];
    if (name && body !== undefined) {
      const columns = inParentheses(nodes[at + 1]);
      queries.push({ name: nameOf(name), columns, body: inParentheses(nodes[body]) ?? [] });
      at = body;
    } else if (startsQuery(nodes, at) || inParentheses(nodes[at])) break;
  }

  const withQueries = new Map(isRecursive ? queries.map(({ name }) => [name, UNKNOWN_ROW]) : []);
  const scope: Scope = { ...within(outer, NO_SOURCES), withQueries };
  for (const { name, columns, body } of queries) {
    const define = (row: Row): void => void withQueries.set(name, withColumnNames(row, columns));
    const onColumns = isRecursive ? define : undefined;
    define(readQuery(reading, scope, body, { keepsNames: true, onColumns }));
    reading.localNames.add(name);
  }
  return { scope, nodes: nodes.slice(at) };
}
