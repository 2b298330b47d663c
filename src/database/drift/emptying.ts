// Empties the managed objects that a reset cannot drop, and nothing else.
import type { Statement } from "../../plan/statement";
import { quotePath } from "../../schema/sql-quote";
import { describeItem } from "../introspection/catalog/inventory";
import { type ObjectId, type TopLevelRow, classId } from "../introspection/catalog/rows";
import type { Inspection } from "../introspection/introspect";
import { addressKey } from "../introspection/object-address";

export interface Emptying {
  /** To run before the kept objects are altered, and after. */
  readonly before: readonly Statement[];
  readonly after: readonly Statement[];
  /** Foreign keys of other tables, which forbid it. */
  readonly obstacles: readonly string[];
}

/** `managed` says, by address key, whether the objects of the models are kept. */
export function emptying(
  { inventory }: Inspection,
  managed: ReadonlyMap<string, boolean>,
): Emptying {
  const { catalog, items, graph } = inventory;
  const isKept = (id: ObjectId): boolean | undefined => {
    const item = items.get(id);
    return item?.owner ? isKept(item.owner) : item && managed.get(addressKey(item.address));
  };
  const pathOf = ({ schema, name }: TopLevelRow): string =>
    quotePath(schema === catalog.defaultSchema ? { name } : { schema, name });
  const kept = catalog.relations.filter(({ oid }) => isKept(classId(oid)));

  // Truncating a partitioned table would reach unmanaged partitions, and through foreign ones, other servers.
  const isWhollyOwn = (oid: string): boolean =>
    catalog.relations.every(
      (row) =>
        !row.parents?.includes(oid) ||
        (row.kind !== "f" && isKept(classId(row.oid)) !== undefined && isWhollyOwn(row.oid)),
    );
  const tables = kept.filter(({ kind, oid }) => kind === "r" || (kind === "p" && isWhollyOwn(oid)));
  const truncation: Statement = {
    sql: `TRUNCATE ${tables.map((row) => (row.kind === "r" ? "ONLY " : "") + pathOf(row)).join(", ")} RESTART IDENTITY`,
    hazards: tables
      .filter(({ kind }) => kind === "r")
      .map((row) => ({
        kind: "loses-data",
        message: `Every row of ${pathOf(row)} is deleted.`,
        probe: {
          sql: `SELECT count(*) FROM ONLY ${pathOf(row)}`,
          finding: "deletes {n} rows",
          findingOfOne: "deletes 1 row",
        },
      })),
  };
  const sequences = catalog.sequences.filter(
    ({ oid }) =>
      isKept(classId(oid)) &&
      graph.dependantsOf(classId(oid)).every(({ dependant }) => isKept(dependant) !== undefined),
  );
  // A view is made after those that it reads, so this order refreshes them first.
  const views = kept
    .filter(({ kind }) => kind === "m")
    .sort((left, right) => Number(left.oid) - Number(right.oid));

  const obstacles = catalog.constraints.flatMap(({ oid, relation, target = "" }) => {
    const [constraint, table] = [items.get(`pg_constraint:${oid}`), items.get(classId(target))];
    const blocks =
      constraint && table && isKept(classId(target)) && isKept(classId(relation)) === undefined;
    return blocks
      ? [`${describeItem(constraint, catalog)} refers to ${describeItem(table, catalog)}`]
      : [];
  });
  const plain = (sql: string): Statement => ({ sql, hazards: [] });
  return {
    before: [
      ...(tables.length > 0 ? [truncation] : []),
      ...sequences.map((row) => plain(`ALTER SEQUENCE ${pathOf(row)} RESTART`)),
    ],
    after: views.map((row) => plain(`REFRESH MATERIALIZED VIEW ${pathOf(row)}`)),
    obstacles,
  };
}
