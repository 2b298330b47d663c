import { describeAddress, isGlobalKind, type ObjectAddress } from "../object-address";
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

/** An object of a kind that the models can say. */
export interface Item {
  readonly address: ObjectAddress;
  readonly noun: string;
  /** The relation of a member, or the domain of a check. */
  readonly owner?: ObjectId;
  /** Its definition, where that is an expression or a query. */
  readonly sql?: string;
}

export function describeItem(item: Item, catalog: Catalog): string {
  return describeAddress(item.address, item.noun, catalog.defaultSchema);
}

/** Every such object of the catalog, by the id that dependencies know it by. */
export function inventoryOf(catalog: Catalog): ReadonlyMap<ObjectId, Item> {
  const items = new Map<ObjectId, Item>();
  const addMember = (
    id: ObjectId,
    owner: ObjectId,
    { kind, name }: ObjectAddress,
    noun: string,
    sql?: string,
  ): void => {
    const parent = items.get(owner)?.address;
    if (!parent) return;
    items.set(id, {
      address: { kind, schema: parent.schema, parent: parent.name, name },
      noun,
      owner,
      sql,
    });
  };
  const add = <List extends ObjectList>(list: List, object: RowOf<List>): void => {
    const source = SOURCES[list];
    const row: RowOf<ObjectList> = object;
    const [{ kind }, { name }] = [source, row];
    const [id, sql] = [`${source.from}:${row.oid}`, source.sql?.(object)];
    if ("relation" in row) {
      if (!("ofConstraint" in row)) addMember(id, classId(row.relation), { kind, name }, kind, sql);
      return;
    }
    const schema = "schema" in row && !isGlobalKind(kind) ? row.schema : undefined;
    const noun = source.noun?.(object) ?? kind;
    items.set(id, { address: { kind, schema, name }, noun, sql });
    for (const { oid, name, check } of ("checks" in row && row.checks) || [])
      addMember(`pg_constraint:${oid}`, id, { kind: "constraint", name }, "check", check);
  };
  const addColumn = ({ relation, number, name, defaultOid, default: sql }: ColumnRow): void => {
    const [owner, noun] = [classId(relation), "the default of column"];
    addMember(columnId(relation, number), owner, { kind: "column", name }, "column");
    if (defaultOid)
      addMember(`pg_attrdef:${defaultOid}`, owner, { kind: "default", name }, noun, sql);
  };

  for (const list of OBJECT_LISTS) {
    for (const row of catalog[list]) add(list, row);
    if (list === "relations") catalog.columns.forEach(addColumn);
  }
  return items;
}
