// The columns of a table, of a view, and of what a function returns.
import type { Table, View } from "../schema";
import type { Reader } from "./grammar";
import { targetKey } from "./mention";
import { isWord, type Nodes, nodesOf, pathAt, splitAt } from "./nodes";
import { type Found, noteObjects, startReading, TYPES } from "./reading";
import { type Declared, type Row, tableRow, UNKNOWN_ROW } from "./schema-names";
import { NO_SOURCES, noteColumnOf } from "./scope";

/** Under more nested views than this, columns count as unknown, to prevent a stack overflow. */
const MAX_DEPTH = 100;

/** A reader for the text of a view or function that this text names, with separate mentions. */
function nested(reading: Reader): Reader {
  return { ...reading, ...startReading(reading.names, false, reading.depth + 1) };
}

export function rowOf(reading: Reader, { objects, isDoubtful }: Found): Row | undefined {
  const rows = objects.flatMap((object) => rowOfObject(reading, object) ?? []);
  if (rows.length === 0) return undefined;
  if (objects.length === 1 && !isDoubtful) return rows[0];
  const columns = rows.flatMap((row) => row.columns);
  return { columns: columns.map((column) => ({ ...column, isDoubtful: true })), isOpen: true };
}

export function rowOfModel(reading: Reader, model: Table | View): Row {
  return "query" in model ? (rowOfView(reading, model) ?? UNKNOWN_ROW) : rowOfTable(reading, model);
}

function rowOfTable(reading: Reader, table: Table): Row {
  const { names } = reading;
  const key = targetKey({ kind: "table", name: table.name });
  const build = (): Row => tableRow(names, table, (sql) => rowOfType(reading, sql));
  // The planner may ask about a table as it is on the other side of a change.
  if (names.schema.tables.get(table.name) !== table) return build();
  const row = names.rows.get(key) ?? build();
  names.rows.set(key, row);
  return row;
}

function rowOfType(reading: Reader, sql: string): Row | undefined {
  const nodes = nodesOf(sql);
  if (reading.depth >= MAX_DEPTH) return undefined;
  return readType(nested(reading), nodes, isWord(nodes[0], "setof") ? 1 : 0);
}

function rowOfObject(reading: Reader, { target }: Declared): Row | undefined {
  const { tables, views, functions } = reading.names.schema;
  if (target.kind === "function")
    return rowOfType(reading, functions.get(target.name)?.returns ?? "");
  const table = target.kind === "table" ? tables.get(target.name) : undefined;
  if (table) return rowOfTable(reading, table);
  const view = target.kind === "view" ? views.get(target.name) : undefined;
  return view && rowOfView(reading, view);
}

function rowOfView(reading: Reader, view: View): Row | undefined {
  const { names, depth } = reading;
  const key = targetKey({ kind: "view", name: view.name });
  if (!names.rows.has(key) && depth < MAX_DEPTH) {
    // A placeholder, so that a view that reads itself does not recurse forever.
    names.rows.set(key, UNKNOWN_ROW);
    const [query = []] = splitAt(nodesOf(view.query), ";");
    names.rows.set(
      key,
      reading.readQuery(nested(reading), NO_SOURCES, query, { keepsNames: true }),
    );
  }
  return names.rows.get(key);
}

/** Notes the type that starts here. Gives its columns if it is a table's or a view's. */
export function readType(reading: Reader, nodes: Nodes, start: number): Row | undefined {
  const { parts, next } = pathAt(nodes, start);
  const column = isWord(nodes[next], "%") && isWord(nodes[next + 1], "type") && parts.pop();
  if (parts.length === 0) return undefined;
  const row = rowOf(reading, noteObjects(reading, parts, TYPES));
  return column ? row && noteColumnOf(reading, row, column)?.row?.() : row;
}
