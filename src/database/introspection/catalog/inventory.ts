import {
  type MemberAddressKind,
  type ObjectAddress,
  describeAddress,
  memberAddress,
} from "../object-address";
import {
  type Catalog,
  type ObjectId,
  type Oid,
  type RelationRow,
  type TopLevelRow,
  classId,
  columnId,
} from "./rows";

/** An object of a kind that the models can say. */
export interface Item {
  readonly address: ObjectAddress;
  readonly noun: string;
  /** The relation of a member, or the domain of a check. */
  readonly owner?: ObjectId;
  /** Its definition, where that is an expression or a query. */
  readonly sql?: string;
}

const RELATION_NOUNS: Readonly<Record<RelationRow["kind"], string>> = {
  r: "table",
  p: "table",
  f: "foreign table",
  v: "view",
  m: "materialized view",
};

export function describeItem(item: Item, catalog: Catalog): string {
  return describeAddress(item.address, item.noun, catalog.defaultSchema);
}

/** Every such object of the catalog, by the id that dependencies know it by. */
export function inventoryOf(catalog: Catalog): ReadonlyMap<ObjectId, Item> {
  const items = new Map<ObjectId, Item>();
  const top = (
    id: ObjectId,
    kind: ObjectAddress["kind"],
    row: TopLevelRow,
    noun: string = kind,
  ): void => {
    items.set(id, { address: { kind, schema: row.schema, name: row.name }, noun });
  };
  const member = (
    id: ObjectId,
    kind: MemberAddressKind,
    row: { readonly relation: Oid; readonly name: string },
    sql?: string,
  ): void => {
    const owner = classId(row.relation);
    const relation = items.get(owner);
    if (relation === undefined) return;
    const noun = kind === "default" ? "the default of column" : kind;
    items.set(id, { address: memberAddress(kind, relation.address, row.name), noun, owner, sql });
  };

  for (const { oid, schema, name, kind, query } of catalog.relations) {
    const address: ObjectAddress = { kind: "relation", schema, name };
    items.set(classId(oid), { address, noun: RELATION_NOUNS[kind], sql: query });
  }
  for (const row of catalog.columns) {
    member(columnId(row.relation, row.number), "column", row);
    if (row.defaultOid) member(`pg_attrdef:${row.defaultOid}`, "default", row, row.default);
  }
  for (const row of catalog.constraints) {
    member(`pg_constraint:${row.oid}`, "constraint", row, row.check);
  }
  for (const row of catalog.indexes) {
    if (!row.ofConstraint) member(classId(row.oid), "index", row, row.definition);
  }
  for (const row of catalog.triggers)
    member(`pg_trigger:${row.oid}`, "trigger", row, row.definition);
  for (const row of catalog.sequences) top(classId(row.oid), "sequence", row);
  for (const row of catalog.enums) top(`pg_type:${row.oid}`, "type", row, "enum");
  for (const row of catalog.domains) {
    const owner = `pg_type:${row.oid}`;
    top(owner, "type", row, "domain");
    for (const { oid, name, check } of row.checks ?? []) {
      const address: ObjectAddress = {
        kind: "constraint",
        schema: row.schema,
        parent: row.name,
        name,
      };
      items.set(`pg_constraint:${oid}`, { address, noun: "check", owner, sql: check });
    }
  }
  for (const row of catalog.routines) top(`pg_proc:${row.oid}`, "function", row);
  for (const [kind, table, rows] of [
    ["schema", "pg_namespace", catalog.schemas],
    ["extension", "pg_extension", catalog.extensions],
    ["server", "pg_foreign_server", catalog.servers],
  ] as const) {
    for (const { oid, name } of rows)
      items.set(`${table}:${oid}`, { address: { kind, name }, noun: kind });
  }
  return items;
}
