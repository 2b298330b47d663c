// A FROM clause: tables, subqueries and functions, and the joins between them.
import { words } from "../sql-quote";
import { readExpression } from "./expression";
import type { Reader } from "./grammar";
import {
  asName,
  clausesOf,
  inParentheses,
  isWord,
  isWordIn,
  type Nodes,
  pathAt,
  splitAt,
  type TokenNode,
} from "./nodes";
import { readCall } from "./operand";
import { isQuery } from "./query-start";
import { findObjects, nameOf, noteObjects, pathOf, RELATIONS } from "./reading";
import { readType, rowOf } from "./rows";
import { type Column, type Row, UNKNOWN_ROW } from "./schema-names";
import {
  columnsNamed,
  combined,
  levelsOf,
  noteColumns,
  noteUnwritten,
  type Scope,
  type Source,
  type Sources,
  within,
} from "./scope";

const JOIN_KINDS = words("natural inner left right full outer cross");

export function readFrom(reading: Reader, outer: Scope, nodes: Nodes): Sources {
  const items: Sources[] = [];
  for (const item of splitAt(nodes, ",")) {
    items.push(readJoins(reading, outer, item, combined(items)));
  }
  return combined(items);
}

/** `earlier` is what a lateral item sees besides the items before it. */
function readJoins(reading: Reader, outer: Scope, nodes: Nodes, earlier: Sources): Sources {
  // Each ON or USING joins the last two, which also fits `a JOIN b JOIN c ON … ON …`.
  const open: Sources[] = [];
  let kinds: Nodes = [];
  for (const clause of clausesOf(nodes, (node) => isWord(node, "join", "on", "using"))) {
    const end = clause.nodes.findLastIndex((node) => !isWordIn(node, JOIN_KINDS)) + 1;
    const own = clause.nodes.slice(0, end);
    if (clause.head === "on") {
      const both = combined(open.splice(-2));
      readExpression(reading, within(outer, both), own);
      open.push(both);
    } else if (clause.head === "using") {
      open.push(joinUsing(reading, open.splice(-2), own));
    } else {
      open.push(readItem(reading, outer, own, combined([earlier, ...open])));
      const natural = kinds.find((kind) => isWord(kind, "natural"));
      if (natural) open.push(joinNaturally(reading, open.splice(-2), natural));
      else if (kinds.some((kind) => isWord(kind, "cross"))) open.push(combined(open.splice(-2)));
    }
    kinds = clause.nodes.slice(end);
  }
  return combined(open);
}

/** Merges each set of joined columns into one. Merged columns come first in the row. */
function merge(sides: readonly Sources[], sets: readonly (readonly Column[])[]): Sources {
  const { sources, row } = combined(sides);
  const merged = sets.flatMap((set): Column[] =>
    set[0] ? [{ ...set[0], merged: set.flatMap((column) => column.merged ?? column) }] : [],
  );
  const others = row.columns.filter((column) => !sets.some((set) => set.includes(column)));
  return { sources, row: { ...row, columns: [...merged, ...others] } };
}

function joinUsing(reading: Reader, sides: readonly Sources[], nodes: Nodes): Sources {
  const names = (inParentheses(nodes[0]) ?? []).flatMap((node) => asName(node) ?? []);
  const sets = names.map((name) => {
    const set = sides.flatMap(({ row }) => {
      const columns = columnsNamed(reading, row, nameOf(name));
      return columns.length > 0 ? columns : { path: { name: nameOf(name) } };
    });
    noteColumns(reading, set, name, { form: "using" });
    return set;
  });
  const { sources, row } = merge(sides, sets);
  const alias = isWord(nodes[1], "as") ? asName(nodes[2]) : undefined;
  if (!alias) return { sources, row };
  const columns = row.columns.slice(0, sets.length);
  return { sources: [...sources, { name: nameOf(alias), row: { columns } }], row };
}

function joinNaturally(reading: Reader, sides: readonly Sources[], word: TokenNode): Sources {
  const [left = UNKNOWN_ROW, right = UNKNOWN_ROW] = sides.map(({ row }) => row);
  const sets = left.columns.flatMap((column) => {
    const { name } = reading.isOld ? (column.former ?? column.path) : column.path;
    const partners = right.columns.filter(
      ({ path, former }) => (reading.isOld ? (former ?? path) : path).name === name,
    );
    return partners.length > 0 ? [[column, ...partners]] : [];
  });
  // If a side has unknown columns, any column of the other side may match one.
  const possible = [...(right.isOpen ? left.columns : []), ...(left.isOpen ? right.columns : [])];
  noteUnwritten(reading, [...sets.flat(), ...possible], word, "natural");
  return merge(sides, sets);
}

/** Reads the name of a table, view or WITH query. */
export function readRelation(
  reading: Reader,
  scope: Scope,
  nodes: Nodes,
  start: number,
): { source: Source; next: number } {
  const first = isWord(nodes[start], "only") ? start + 1 : start;
  const inner = inParentheses(nodes[first]);
  if (inner) return { ...readRelation(reading, scope, inner, 0), next: first + 1 };
  const { parts, next: end } = pathAt(nodes, first);
  const next = isWord(nodes[end], "*") ? end + 1 : end;
  const path = pathOf(parts);
  const levels = parts.length === 1 ? levelsOf(scope) : [];
  const own = levels.map(({ withQueries }) => withQueries?.get(path.name)).find(Boolean);
  if (own) return { source: { name: path.name, row: own }, next };
  reading.relations.push(path);
  const named = noteObjects(reading, parts, RELATIONS);
  return { source: { name: path.name, row: rowOf(reading, named) ?? UNKNOWN_ROW, named }, next };
}

function readItem(reading: Reader, outer: Scope, all: Nodes, earlier: Sources): Sources {
  const isLateral = isWord(all[0], "lateral");
  const nodes = isLateral ? all.slice(1) : all;
  const lateral = within(outer, earlier);
  const inner = inParentheses(nodes[0]);
  const aliased = (source: Source, next: number): Sources => {
    const rest = nodes.slice(isWord(nodes[next], "with") ? next + 2 : next);
    return readAlias(reading, lateral, source, rest);
  };
  if (inner && isQuery(inner)) {
    const row = reading.readQuery(reading, isLateral ? lateral : outer, inner, {
      keepsNames: true,
    });
    return aliased({ name: "", row }, 1);
  }
  if (inner) {
    const joined = readJoins(reading, outer, inner, earlier);
    return nodes.length === 1 ? joined : aliased({ name: "", row: joined.row }, 1);
  }
  if (isWord(nodes[0], "rows") && isWord(nodes[1], "from")) {
    const calls = splitAt(inParentheses(nodes[2]) ?? [], ",");
    const { row } = combined(calls.map((call) => readItem(reading, outer, call, earlier)));
    return aliased({ name: "", row }, 3);
  }
  const { parts, next } = pathAt(nodes, 0);
  const args = parts.length > 0 ? inParentheses(nodes[next]) : undefined;
  if (!args) {
    const relation = readRelation(reading, outer, nodes, 0);
    return aliased(relation.source, relation.next);
  }
  const { columns = [] } = readCall(reading, lateral, parts, args).row ?? {};
  const path = pathOf(parts);
  const named = findObjects(reading, path, ["function"]);
  const isOpen = columns.length === 0 || isWord(nodes[next + 1], "with");
  return aliased({ name: path.name, row: { columns, isOpen }, named }, next + 1);
}

/** Reads what follows an item: `AS name (columns)`, and TABLESAMPLE. */
export function readAlias(reading: Reader, scope: Scope, source: Source, nodes: Nodes): Sources {
  let at = isWord(nodes[0], "as") ? 1 : 0;
  const alias = asName(nodes[at]);
  if (alias) {
    reading.localNames.add(nameOf(alias));
    at++;
  }
  const list = nodes[at];
  const columns = inParentheses(list);
  // The names go by position, so they depend on every column.
  if (list && columns) noteUnwritten(reading, source.row.columns, list);
  for (const column of splitAt(columns ?? [], ",")) readType(reading, column, 1);
  for (const node of nodes.slice(at + 1)) readExpression(reading, scope, inParentheses(node) ?? []);
  const row = withColumnNames(source.row, columns);
  return { sources: [alias ? { name: nameOf(alias), row } : { ...source, row }], row };
}

export function withColumnNames(row: Row, list: Nodes | undefined): Row {
  if (!list) return row;
  const renamed = splitAt(list, ",").map(([name], index): Column => {
    return { path: { name: name?.value ?? "" }, row: row.columns[index]?.row };
  });
  return { ...row, columns: [...renamed, ...row.columns.slice(renamed.length)] };
}
