// Keeps `push` and `reset` from harming what the models do not manage.
import type { Statement } from "../../plan/statement";
import { loadSqlParser } from "../sql/parser";
import { reachable } from "../introspection/catalog/dependency-graph";
import { describeItem } from "../introspection/catalog/inventory";
import type { ObjectId } from "../introspection/catalog/rows";
import type { Comparison } from "./compare";
import { doneByHand } from "./by-hand";
import { type ObjectAddress, addressKey } from "../introspection/object-address";

/** The objects that stay outside the models, each with its description. */
function unmanagedObjects({
  inspection: { inventory, omitted },
  createdBySql,
}: Comparison): Map<ObjectId, string> {
  const objects = new Map<ObjectId, string>();
  for (const [id, item] of inventory.items) {
    const isUnmanaged =
      omitted.ids.has(id) ||
      createdBySql.has(addressKey(item.address)) ||
      inventory.isIgnored(item.address);
    if (isUnmanaged) objects.set(id, describeItem(item, inventory.catalog));
  }
  for (const { id, description, reason, removal } of omitted.objects) {
    if (reason === "object") objects.set(id, description);
    if (reason === "ignored" && !objects.has(id)) objects.set(id, description);
    const address = inventory.items.get(id)?.address;
    // The models declare it, so it is managed, and gets repaired.
    if (removal && address && inventory.declared.has(addressKey(address))) objects.delete(id);
  }
  return objects;
}

/**
 * The unmanaged objects that PostgreSQL would drop silently, along with a table, view or
 * column that the statements drop or convert. `renamed` gives the address that a table has after them.
 */
export async function droppedUnmanaged(
  comparison: Comparison,
  statements: readonly Statement[],
  renamed: (address: ObjectAddress) => ObjectAddress,
): Promise<string[]> {
  const { items, graph, catalog } = comparison.inspection.inventory;
  const harmful = statements.flatMap(({ sql }) =>
    /DROP | TYPE /.test(sql) ? [{ name: "", sql }] : [],
  );
  const effect = doneByHand(await loadSqlParser(), harmful, catalog.defaultSchema);
  const has = (address: ObjectAddress, what: string): boolean =>
    [address, renamed(address)].some((one) => effect(one, what) !== undefined);
  const hostsOf = (id: ObjectId): ObjectId[] =>
    graph.needsOf(id).flatMap(({ needs, kind }) => (kind === "a" ? [needs] : []));
  const objects = [...unmanagedObjects(comparison)].flatMap(([id, description]) => {
    const hosts = [...reachable(hostsOf(id), hostsOf)].flatMap((host) => items.get(host) ?? []);
    const dropped = hosts.find(({ address }) => has(address, "missing"));
    return dropped ? [`${description}, with ${describeItem(dropped, catalog)}`] : [];
  });
  // A new type comes with its own collation.
  const collations = [...comparison.inspection.omitted.uncollated]
    .flatMap((id) => items.get(id) ?? [])
    .filter(({ address }) => address.kind === "column" && has(address, "collation"))
    .map((item) => `the collation of ${describeItem(item, catalog)}, with its type`);
  return [...objects, ...collations];
}

/**
 * The address keys of the objects that cannot be dropped and made anew, since something that is not
 * `managed` is on them or needs them: a policy, a privilege, somebody else's view.
 */
export function pinnedAddresses(
  comparison: Comparison,
  managed: { has(key: string): boolean },
): Set<string> {
  const { inventory, omitted } = comparison.inspection;
  const { items, graph } = inventory;
  const foreign = [...items].filter(([id, { address, owner }]) => {
    const hasOwner =
      owner !== undefined ||
      graph.needsOf(id).some(({ kind }) => address.kind === "sequence" && kind !== "n");
    return !hasOwner && !managed.has(addressKey(address));
  });
  const roots = [
    ...unmanagedObjects(comparison).keys(),
    ...omitted.objects.flatMap(({ id, removal }) => (removal ? [] : [id])),
    ...foreign.map(([id]) => id),
  ];
  const pinned = reachable(roots, (id) => [
    ...graph.needsOf(id).map(({ needs }) => needs),
    ...graph
      .dependantsOf(id)
      .flatMap(({ dependant, kind }) => (kind === "a" || kind === "i" ? [dependant] : [])),
  ]);
  return new Set(
    [...pinned].flatMap((id) => items.get(id) ?? []).map(({ address }) => addressKey(address)),
  );
}
