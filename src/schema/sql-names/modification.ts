// INSERT, UPDATE, DELETE and MERGE.
import { readExpression } from "./expression";
import { readAlias, readFrom, readRelation } from "./from";
import type { Reader } from "./grammar";
import {
  asName,
  clausesOf,
  indexOfWord,
  inParentheses,
  isWord,
  type Nodes,
  splitAt,
} from "./nodes";
import { isQuery } from "./query-start";
import type { Row } from "./schema-names";
import {
  combined,
  levelsOf,
  NO_SOURCES,
  noteColumnOf,
  noteUnwritten,
  type Scope,
  type Sources,
  within,
} from "./scope";
import { readClause, readItems, selectClauses } from "./select";

/** Gives the columns of RETURNING. */
export function readModification(
  reading: Reader,
  outer: Scope,
  all: Nodes,
  keepsNames: boolean,
): Row {
  const verb = all[0]?.value;
  const end = indexOfWord(all, 0, "returning");
  const nodes = all.slice(0, end);
  // A WITH query never hides the table that is written.
  const { source, next } = readRelation(reading, NO_SOURCES, nodes, verb === "update" ? 1 : 2);
  const hasBareAlias = verb !== "insert" && asName(nodes[next]) && !isWord(nodes[next], "set");
  const start = next + (isWord(nodes[next], "as") ? 2 : hasBareAlias ? 1 : 0);
  const table = readAlias(reading, outer, source, nodes.slice(next, start));
  const read = verb === "insert" ? readInsert : verb === "merge" ? readMerge : readUpdateOrDelete;
  const seen = read(reading, outer, table, nodes.slice(start));

  const versions = ["old", "new"].map((name) => ({ name, row: table.row }));
  // A trigger's OLD and NEW come before those of RETURNING.
  const scope = within(outer, seen);
  const unhidden = versions.filter(
    ({ name }) => !levelsOf(scope).some(({ sources }) => sources.some((one) => one.name === name)),
  );
  const [items, ...clauses] = selectClauses(all.slice(end + 1));
  const returning = { ...scope, sources: [...scope.sources, ...unhidden] };
  const row = readItems(reading, returning, items?.nodes ?? [], keepsNames || clauses.length > 0);
  for (const clause of clauses) readClause(reading, scope, clause, row);
  return row;
}

function readColumnList(reading: Reader, { row }: Sources, nodes: Nodes): void {
  for (const [first] of splitAt(nodes, ",")) {
    const name = asName(first);
    if (name) noteColumnOf(reading, row, name);
  }
}

function readAssignments(reading: Reader, scope: Scope, table: Sources, nodes: Nodes): void {
  for (const assignment of splitAt(nodes, ",")) {
    readColumnList(reading, table, inParentheses(assignment[0]) ?? assignment.slice(0, 1));
    readExpression(reading, scope, assignment.slice(1));
  }
}

/** Reads the list of columns, if there is one, and gives the rest. */
function readInsertedColumns(reading: Reader, table: Sources, nodes: Nodes): Nodes {
  const [first] = nodes;
  const list = inParentheses(first);
  const hasList = list !== undefined && !isQuery(list);
  if (hasList) readColumnList(reading, table, list);
  else if (first) noteUnwritten(reading, table.row.columns, first);
  const rest = nodes.slice(hasList ? 1 : 0);
  return isWord(rest[0], "overriding") ? rest.slice(3) : rest;
}

function readInsert(reading: Reader, outer: Scope, table: Sources, nodes: Nodes): Sources {
  const [rows, conflict] = clausesOf(
    readInsertedColumns(reading, table, nodes),
    (node, at, all) => isWord(node, "on") && isWord(all[at + 1], "conflict"),
  );
  reading.readQuery(reading, outer, rows?.nodes ?? [], { keepsNames: false });
  const [key = [], action = []] = splitAt(conflict?.nodes.slice(1) ?? [], "do");
  const excluded = { name: "excluded", row: table.row };
  const scope = within(outer, { ...table, sources: [...table.sources, excluded] });
  if (!isWord(key[0], "on")) readExpression(reading, scope, key);
  const [assignments = [], condition = []] = splitAt(action.slice(2), "where");
  // EXCLUDED is a whole row.
  if (action[0] && isWord(action[0], "update"))
    noteUnwritten(reading, table.row.columns, action[0]);
  readAssignments(reading, scope, table, assignments);
  readExpression(reading, scope, condition);
  return table;
}

function readUpdateOrDelete(reading: Reader, outer: Scope, table: Sources, nodes: Nodes): Sources {
  const [first, ...clauses] = selectClauses(nodes);
  const own = first?.nodes.slice(1) ?? [];
  const isUpdate = isWord(nodes[0], "set");
  const from = isUpdate ? clauses.find(({ head }) => head === "from")?.nodes : own;
  const seen = combined([table, readFrom(reading, outer, from ?? [])]);
  const scope = within(outer, seen);
  if (isUpdate) readAssignments(reading, scope, table, own);
  for (const clause of clauses) readClause(reading, scope, clause, table.row);
  return seen;
}

function readMerge(reading: Reader, outer: Scope, table: Sources, nodes: Nodes): Sources {
  const [head, ...cases] = clausesOf(nodes, (node, at) => {
    const matched = nodes[at + (isWord(nodes[at + 1], "not") ? 2 : 1)];
    return isWord(node, "when") && isWord(matched, "matched");
  }).map((clause) => clause.nodes);
  const on = head?.findLastIndex((node) => isWord(node, "on")) ?? 0;
  const source = readFrom(reading, outer, head?.slice(1, on) ?? []);
  const both = combined([table, source]);
  readExpression(reading, within(outer, both), head?.slice(on + 1) ?? []);
  for (const one of cases) {
    const isOfTable = isWord(one[2], "by") && isWord(one[3], "source");
    const scope = within(outer, isOfTable ? table : isWord(one[0], "not") ? source : both);
    const then = one.findIndex(
      (node, at) => isWord(node, "then") && isWord(one[at + 1], "insert", "update", "delete", "do"),
    );
    readExpression(reading, scope, one.slice(indexOfWord(one, 0, "and"), then));
    const [verb, ...action] = one.slice(then + 1);
    if (isWord(verb, "update")) readAssignments(reading, scope, table, action.slice(1));
    if (isWord(verb, "insert"))
      readExpression(reading, scope, readInsertedColumns(reading, table, action));
  }
  return both;
}
