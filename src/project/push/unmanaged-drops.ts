import type { Comparison } from "../../database/drift/compare";
import { type ObjectAddress, topLevelAddress } from "../../database/introspection/object-address";
import { droppedUnmanaged } from "../../database/drift/unmanaged";
import { type Stage, statementsOf } from "../../plan/stage";
import type { Hints } from "../../schema/hints";

/** What the models do not manage and the stages would drop, such as `policy p, with table t`. */
export function unmanagedDropsOf(
  comparison: Comparison,
  stages: readonly Stage[],
  hints: Hints,
): Promise<string[]> {
  const { actual, target, inspection } = comparison;
  const { defaultSchema } = inspection.inventory.catalog;
  const moves = [...target.tables.values()].flatMap((table) => {
    const from = hints.renames.find(({ kind, to }) => kind === "table" && to === table.name)?.from;
    const old = actual.tables.get(from ?? table.name);
    return old ? [[old, table].map((one) => topLevelAddress("table", one, defaultSchema))] : [];
  });
  const renamed = (address: ObjectAddress): ObjectAddress => {
    const [, to] =
      moves.find(([from]) => from?.schema === address.schema && from?.name === address.parent) ??
      [];
    return to ? { ...address, schema: to.schema, parent: to.name } : address;
  };
  return droppedUnmanaged(comparison, statementsOf({ stages }), renamed);
}
