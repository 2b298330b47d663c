// Which objects a plan recreates, and what the models say about them. The rest is carried over.
import { generatedName } from "../../schema/generated-names";
import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { Table } from "../../schema/schema";
import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import { ownsSequence } from "../../schema/table-parts";
import type { Change } from "../change";
import { type Id, successorId } from "../identity";
import { targetSql } from "../objects/comment";
import { notNullId } from "../objects/column-rules";
import type { DatabaseObject, CatalogName } from "../objects/database-object";
import { tableSql } from "../probes";
import { locateIn } from "../renames";
import { arraySql } from "../safeguard";
import type { Objects } from "../take-down";
import { type AddressSql, addressOf, columnAddress, tablesInheriting } from "./address";

/** Both sides of a change as objects, and the ids of those that are dropped, for good or for now. */
export interface PlannedObjects {
  readonly change: Change;
  readonly before: Objects;
  readonly after: Objects;
  readonly dropped: ReadonlySet<Id>;
}

/** One row of `REBUILT_COLUMNS`. All but the address uses the names after the change. */
export interface Rebuilt {
  readonly label: string;
  /** The object is not dropped, so only its attributes are reset. */
  readonly isReplaced: boolean;
  readonly values: readonly string[];
}

export const REBUILT_COLUMNS = "class, id, field, target, name, parent, modelled, columns, stays";

interface Row {
  readonly address: AddressSql;
  /** The object as COMMENT ON names it. */
  readonly target: string;
  /** The path of a top-level object or of a column's table, and else the bare name. */
  readonly name: string;
  readonly parent?: string;
  /** The options, attributes and members that the models have on it. */
  readonly modelled: readonly string[];
  /** For a view or a column: the new names of its renamed columns. */
  readonly columns?: Readonly<Record<string, string>>;
}

function valuesOf({ address, target, name, parent, modelled, columns }: Row): string[] {
  return [
    ...address,
    quoteText(target),
    quoteText(name),
    parent === undefined ? "NULL" : quoteText(parent),
    arraySql([...new Set(modelled)], "text"),
    `${columns ? quoteText(JSON.stringify(columns)) : "NULL"}::jsonb`,
  ];
}

/**
 * Keys that match a dropped object to its replacement. A member's id comes from its definition, so
 * a redefined one is matched by name, and a trigger that cannot be renamed by definition. A
 * function or view whose id changed is matched by its keyword and path.
 */
function keysOf({ catalogName, definition }: DatabaseObject): string[] {
  if (
    catalogName &&
    ["FUNCTION", "PROCEDURE", "VIEW", "MATERIALIZED VIEW"].includes(catalogName.label)
  )
    return [JSON.stringify([catalogName.label, quotePath(catalogName.path)])];
  if (!catalogName?.parent || ["COLUMN", "SEQUENCE"].includes(catalogName.label)) return [];
  const scope = [catalogName.label, successorId(catalogName.parent.id)];
  return [
    JSON.stringify([...scope, catalogName.path.name]),
    ...(catalogName.label === "TRIGGER" ? [JSON.stringify([...scope, null, definition])] : []),
  ];
}

export function successorsIn({ before, after, dropped }: PlannedObjects): Map<Id, DatabaseObject> {
  const successors = new Map<Id, DatabaseObject>();
  if (dropped.size === 0) return successors;
  const added = [...after.values()].filter(({ id }) => !before.has(id));
  const byKey = new Map(added.flatMap((one) => keysOf(one).map((key) => [key, one] as const)));
  for (const id of dropped) {
    const old = before.get(id);
    const successor =
      after.get(successorId(id)) ??
      (old ? keysOf(old) : []).flatMap((key) => byKey.get(key) ?? [])[0];
    if (old?.catalogName && successor?.catalogName) successors.set(id, successor);
  }
  return successors;
}

/** The names of the dropped members that depend on an object, and of its table's sequences. */
export function modelledMembers({
  change,
  before,
  dropped,
}: PlannedObjects): (host: Id) => string[] {
  const members = new Map<Id, string[]>();
  for (const { id, catalogName, needs, reads = [] } of before.values()) {
    if (!catalogName?.parent || catalogName.label === "COLUMN" || !dropped.has(id)) continue;
    for (const host of [...needs, ...reads])
      members.set(host, [...(members.get(host) ?? []), catalogName.path.name]);
  }
  const { schema, tables, columns } = change.before;
  const sequencesOf = (table: Table): string[] => [
    ...table.fields.filter(ownsSequence).map((field) => generatedName(schema, table, field, "seq")),
    ...[...schema.sequences.values()]
      .filter(({ ownedBy }) => ownedBy?.table === table.name)
      .map((sequence) => sqlPathOf(sequence).name),
  ];
  return (host) => {
    const table = tables.get(host) ?? columns.get(host)?.table;
    return [...new Set([...(members.get(host) ?? []), ...(table ? sequencesOf(table) : [])])];
  };
}

/** `pairs` maps the ids of the old objects to their replacements. */
export function rebuiltRows(
  objects: PlannedObjects,
  pairs: ReadonlyMap<Id, DatabaseObject>,
): Rebuilt[] {
  const { before, after, dropped } = objects;
  if (pairs.size === 0) return [];
  const members = modelledMembers(objects);
  const commented = new Set(
    [...before.values(), ...after.values()].flatMap(({ kind, owner, needs }) =>
      kind === "comment" && needs.length === 1 ? [owner] : [],
    ),
  );
  return [...pairs].flatMap(([id, successor]) => {
    const old = before.get(id);
    const address = old && addressOf(old, before);
    const { catalogName } = successor;
    // A sequence's privileges are carried elsewhere, together with its position.
    if (!old || !address || !catalogName || catalogName.label === "SEQUENCE") return [];
    const modelled = [
      ...(old.options ?? []),
      ...(successor.options ?? []),
      ...(commented.has(id) || commented.has(successor.id) ? ["COMMENT"] : []),
      ...(before.has(notNullId(id)) ? ["NOT NULL"] : []),
      ...members(id),
    ];
    const row = { address, modelled, ...namesOf(after, old, successor, catalogName) };
    const rows = [row, ...inheritedColumns(objects, old, successor, row)];
    return rows.map((one) => ({
      label: catalogName.label,
      isReplaced: !dropped.has(id),
      values: [...valuesOf(one), String(!dropped.has(id))],
    }));
  });
}

function namesOf(
  after: Objects,
  old: DatabaseObject,
  { id, renamedColumns }: DatabaseObject,
  catalogName: CatalogName,
): Omit<Row, "address" | "modelled"> {
  const locate = locateIn(after);
  const target = targetSql(id, catalogName, locate);
  const parent = catalogName.parent && quotePath(locate(catalogName.parent.id));
  if (parent === undefined) {
    const name = quotePath(catalogName.path) + (catalogName.signature ?? "");
    return { target, name, columns: renamedColumns?.() };
  }
  if (catalogName.label !== "COLUMN")
    return { target, name: quoteName(catalogName.path.name), parent };
  return {
    target,
    name: parent,
    columns: { [old.catalogName?.path.name ?? ""]: catalogName.path.name },
  };
}

function inheritedColumns(
  { change }: PlannedObjects,
  old: DatabaseObject,
  successor: DatabaseObject,
  row: Row,
): Row[] {
  const [from, to] = [change.before.columns.get(old.id), change.after.columns.get(successor.id)];
  if (!from || !to) return [];
  return tablesInheriting(change.before, old).flatMap((child) => {
    const later = change.after.tables.get(change.before.of("table", child.name));
    if (!later) return [];
    const hasComment = [child, later]
      .flatMap(({ fields, overrides = [] }) => [...fields, ...overrides])
      .some(({ name, comment }) => comment && [from.field.name, to.field.name].includes(name));
    const shared = row.modelled.filter((word) => word !== "COMMENT");
    return {
      ...row,
      address: columnAddress(child, sqlNameOf(from.field)),
      name: tableSql(later),
      modelled: [...shared, "NOT NULL", "DEFAULT", ...(hasComment ? ["COMMENT"] : [])],
    };
  });
}
