import { groupBy } from "../../../schema/group-by";
import { type Catalog, type DependencyRow, type ObjectId, classId, columnId } from "./rows";

/** `pg_depend`, to be walked either way. A column counts as a part of its table. */
export interface DependencyGraph {
  dependantsOf(id: ObjectId): readonly DependencyRow[];
  needsOf(id: ObjectId): readonly DependencyRow[];
}

export function dependencyGraph(catalog: Catalog): DependencyGraph {
  const columns = catalog.columns.map(({ relation, number }) => ({
    dependant: columnId(relation, number),
    needs: classId(relation),
    kind: "a",
  }));
  const edges = [...catalog.dependencies, ...columns];
  const byNeed = groupBy(edges, (edge) => edge.needs);
  const byDependant = groupBy(edges, (edge) => edge.dependant);
  return {
    dependantsOf: (id) => byNeed.get(id) ?? [],
    needsOf: (id) => byDependant.get(id) ?? [],
  };
}

/** All that `next` leads to from the starting points, which are included. */
export function reachable<Id>(starts: Iterable<Id>, next: (id: Id) => Iterable<Id>): Set<Id> {
  const found = new Set(starts);
  for (const id of found) for (const other of next(id)) found.add(other);
  return found;
}
