// A partition or child that cannot stay attached through a change is detached meanwhile. All its
// columns and checks are then its own, so the ordinary rules carry its values over.
import type { Rename } from "../schema/hints";
import type { Schema, Table } from "../schema/schema";
import { typeSql } from "../schema/sql-text";
import { normalizeSql } from "../schema/sql-tokens";
import { ancestorsOf, fieldsOf, parentsOf } from "../schema/table-parts";
import { type Id, identify } from "./identity";

/** How a table is attached to its parents. If an entry differs between sides, it is detached. */
type Link = ReadonlyMap<string, string>;

export function detachedTables(from: Schema, to: Schema, renames: readonly Rename[]): Set<Id> {
  const [before, after] = [linksIn(from, renames), linksIn(to, [])];
  if (before.size + after.size === 0) return new Set();
  const differs = (id: Id): boolean => {
    const [old, link] = [before.get(id), after.get(id)];
    if (!old || !link) return old !== link;
    return [...link].some(([key, value]) => (old.get(key) ?? value) !== value);
  };
  const existing = new Set(tableIds(from, renames));
  const remaining = new Set(tableIds(to, []));
  // A foreign table is dropped early, but hints may still read its children, so they are detached.
  const { of } = identify(from, { renames });
  const orphans = [...from.tables.values()]
    .filter((table) => ancestorsOf(from, table).some(({ foreign }) => foreign))
    .map(({ name }) => of("table", name))
    .filter((id) => !remaining.has(id));
  return new Set([...[...remaining].filter((id) => existing.has(id) && differs(id)), ...orphans]);
}

/** Whether the table or an ancestor is foreign. PostgreSQL converts no values across that link. */
export function isInMixedFamily(schema: Schema, table: Table): boolean {
  return [table, ...ancestorsOf(schema, table)].some(({ foreign }) => foreign);
}

/** A foreign table is dropped and recreated when this value changes. */
export function storageOf({ servers }: Schema, { foreign }: Table): string | undefined {
  return foreign && JSON.stringify([foreign.server, servers.get(foreign.server)?.wrapper]);
}

function tableIds(schema: Schema, renames: readonly Rename[]): Id[] {
  const { of } = identify(schema, { renames });
  return [...schema.tables.keys()].map((name) => of("table", name));
}

function linksIn(schema: Schema, renames: readonly Rename[]): Map<Id, Link> {
  const attached = identify(schema, { renames });
  const idOf = ({ name }: Table): Id => attached.of("table", name);
  const children = [...schema.tables.values()].filter((table) => parentsOf(table).length > 0);
  const alone = identify(schema, { renames, detached: new Set(children.map(idOf)) });

  const linkOf = (table: Table): Link => {
    const parents = parentsOf(table).flatMap((name) => schema.tables.get(name) ?? []);
    const bounds = table.partitionOf && normalizeSql(table.partitionOf.bounds ?? "");
    const isMixed = isInMixedFamily(schema, table);
    // A field may move between a child and its parent.
    const columns = fieldsOf(schema, table).map(({ name, type }): [Id, string] => [
      alone.column(table, name),
      JSON.stringify([attached.column(table, name), isMixed && typeSql(type, schema)]),
    ]);
    const ties = JSON.stringify([
      parents.map(idOf),
      parents.map((one) => storageOf(schema, one)),
      bounds,
    ]);
    return new Map([["parents", ties], ...columns]);
  };
  return new Map(children.map((table) => [idOf(table), linkOf(table)]));
}
