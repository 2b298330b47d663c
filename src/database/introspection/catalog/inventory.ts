import { describeAddress, isGlobalKind, type ObjectAddress } from "../object-address";
import type { DependencyGraph } from "./dependency-graph";
import { OBJECT_LISTS, SOURCES } from "./queries";
import {
  type Catalog,
  classId,
  columnId,
  type ColumnRow,
  type ObjectId,
  type ObjectList,
  type RowOf,
} from "./rows";

/** An object of a kind that the models can express. */
export interface Item {
  readonly address: ObjectAddress;
  readonly noun: string;
  /** The relation of a member, or the domain of a check. */
  readonly owner?: ObjectId;
  /** Its definition, where that is an expression or a query. */
  readonly sql?: string;
}

/** A whole catalog, prepared for looking things up. */
export interface Inventory {
  readonly catalog: Catalog;
  readonly items: ReadonlyMap<ObjectId, Item>;
  readonly graph: DependencyGraph;
  readonly isIgnored: (address: ObjectAddress) => boolean;
  /** The address keys that the models have. Such an object is never omitted for what it needs. */
  readonly declared: { has(key: string): boolean };
}

export function describeItem(item: Item, catalog: Catalog): string {
  return describeAddress(item.address, item.noun, catalog.defaultSchema);
}

/** Every such object of the catalog, by the id that dependencies know it by. */
export function itemsOf(catalog: Catalog): ReadonlyMap<ObjectId, Item> {
  const items = new Map<ObjectId, Item>();
  const add = (id: ObjectId, item: Item): void => {
    const owner = item.owner === undefined ? undefined : items.get(item.owner)?.address;
    const address = owner
      ? { ...item.address, schema: owner.schema, parent: owner.name }
      : item.address;
    if (owner || item.owner === undefined) items.set(id, { ...item, address });
  };
  const addRow = <List extends ObjectList>(list: List, object: RowOf<List>): void => {
    const { kind, from, noun, sql } = SOURCES[list];
    const row: RowOf<ObjectList> = object;
    if ("ofConstraint" in row) return;
    const id = `${from}:${row.oid}`;
    const schema = "schema" in row && !isGlobalKind(kind) ? row.schema : undefined;
    add(id, {
      address: { kind, schema, name: row.name },
      noun: noun?.(object) ?? kind,
      owner: "relation" in row ? classId(row.relation) : undefined,
      sql: sql?.(object),
    });
    for (const { oid, name, check } of ("checks" in row && row.checks) || []) {
      const address = { kind: "constraint", name } as const;
      add(`pg_constraint:${oid}`, { address, noun: "check", owner: id, sql: check });
    }
  };
  const addColumn = ({ relation, number, name, defaultOid, default: sql }: ColumnRow): void => {
    const [owner, noun] = [classId(relation), "the default of column"];
    add(columnId(relation, number), { address: { kind: "column", name }, noun: "column", owner });
    if (defaultOid)
      add(`pg_attrdef:${defaultOid}`, { address: { kind: "default", name }, noun, owner, sql });
  };

  for (const list of OBJECT_LISTS) {
    for (const row of catalog[list]) addRow(list, row);
    if (list === "relations") catalog.columns.forEach(addColumn);
  }
  return items;
}
