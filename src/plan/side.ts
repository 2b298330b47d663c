import { type Definitions, objectsOf, type TopLevelKind } from "../schema/kinds";
import { compareText, type Name } from "../schema/names";
import type { Field, Table } from "../schema/schema";
import { ancestorsOf, fieldsOf } from "../schema/table-parts";
import { declaringTable, type Id, type Identity } from "./identity";

export interface Column {
  readonly id: Id;
  readonly table: Table;
  readonly field: Field;
}

/** The schema before or after a change, with the tables that the change can reach. */
export interface Side extends Identity {
  /** Parents come before their children. */
  readonly tables: ReadonlyMap<Id, Table>;
  /** Each column once, under the table that holds it. */
  readonly columns: ReadonlyMap<Id, Column>;
  readonly columnsOf: (table: Table) => readonly Column[];
}

export function sideOf(
  identity: Identity,
  inScope: (table: Name) => boolean,
  detached: ReadonlySet<Id>,
): Side {
  const { schema } = identity;
  const depth = (table: Table): number => ancestorsOf(schema, table).length;
  const ordered = [...schema.tables.values()]
    .filter(({ name }) => inScope(name))
    .sort((a, b) => depth(a) - depth(b) || compareText(a.name, b.name));

  const tables = new Map<Id, Table>();
  const columns = new Map<Id, Column>();
  const columnsByTable = new Map<Table, Column[]>();
  for (const table of ordered) {
    const tableId = identity.of("table", table.name);
    const fields = detached.has(tableId)
      ? fieldsOf(schema, table)
      : table.fields.filter(({ name }) => declaringTable(schema, table, name) === table);
    const own = fields.map((field) => ({ id: identity.column(table, field.name), table, field }));
    tables.set(tableId, table);
    columnsByTable.set(table, own);
    for (const column of own) columns.set(column.id, column);
  }
  return { ...identity, tables, columns, columnsOf: (table) => columnsByTable.get(table) ?? [] };
}

export function findById<Kind extends TopLevelKind>(
  side: Identity,
  kind: Kind,
  id: Id,
): Definitions[Kind] | undefined {
  const objects = objectsOf(side.schema, kind);
  // An id ends with the name after the change, which is nearly always the name before it too.
  const namesake = objects.get(id.slice(id.indexOf(" ") + 1));
  if (namesake && side.of(kind, namesake.name) === id) return namesake;
  return [...objects.values()].find(({ name }) => side.of(kind, name) === id);
}
