import { groupByEach } from "../schema/group-by";
import type { Id } from "./identity";
import { BUILD_ORDER, type GraphNode } from "./objects/database-object";

export function requirementsOf({ needs, reads = [], follows = [] }: GraphNode): Id[] {
  return [...needs, ...reads, ...follows];
}

/** Finds steps by their ids, and by those that they provide. */
export function indexById<Item extends GraphNode>(steps: readonly Item[]): Map<Id, Item[]> {
  return groupByEach(steps, ({ id, provides = [] }) => [id, ...provides]);
}

/** Each step after what it requires, and otherwise by kind and then as given. */
export function inBuildOrder<Item extends GraphNode>(steps: readonly Item[]): Item[] {
  const index = indexById(steps);
  const seen = new Set<Item>();
  const ordered: Item[] = [];
  const visit = (step: Item): void => {
    if (seen.has(step)) return;
    seen.add(step);
    for (const id of requirementsOf(step)) index.get(id)?.forEach(visit);
    ordered.push(step);
  };
  for (const kind of BUILD_ORDER) for (const step of steps) if (step.kind === kind) visit(step);
  return ordered;
}
