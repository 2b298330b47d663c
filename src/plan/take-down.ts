// The one mechanism for dependants: whatever depends on a dropped or converted object is dropped
// too, and is built again afterwards if the models still have it.
import { groupByEach } from "../schema/group-by";
import type { Id } from "./identity";
import type { DatabaseObject } from "./objects/database-object";
import { inBuildOrder } from "./order";

export type Objects = ReadonlyMap<Id, DatabaseObject>;

function survives(old: DatabaseObject, successor: DatabaseObject | undefined): boolean {
  if (!successor) return false;
  return successor.canAlter?.(old) ?? successor.definition === old.definition;
}

/** The ids of the objects that must be dropped, whether or not they are recreated. */
export function objectsToDrop(
  before: Objects,
  after: Objects,
  disturbed: ReadonlySet<Id>,
): Set<Id> {
  const dropped = new Set<Id>();
  const goes = (object: DatabaseObject): boolean =>
    object.reads?.some((id) => disturbed.has(id)) || !survives(object, after.get(object.id));
  const all = [...before.values()];
  const queue = all.filter(goes);
  const rebuildable = all.filter((object) => !object.role && !goes(object));
  const dependants = groupByEach(rebuildable, ({ needs, reads = [] }) => [...needs, ...reads]);
  for (let object = queue.pop(); object; object = queue.pop()) {
    if (dropped.has(object.id)) continue;
    dropped.add(object.id);
    for (const id of [object.id, ...(object.provides ?? [])]) {
      for (const dependant of dependants.get(id) ?? []) queue.push(dependant);
    }
  }
  return dropped;
}

/** A test for whether an object depends on another one in `going`, or on one in `disturbed`. */
export function isInTheWay(
  going: readonly DatabaseObject[],
  disturbed: ReadonlySet<Id>,
): (object: DatabaseObject) => boolean {
  const changing = new Set([
    ...disturbed,
    ...going.flatMap(({ id, provides = [] }) => [id, ...provides]),
  ]);
  return ({ needs, reads = [] }) => [...needs, ...reads].some((id) => changing.has(id));
}

/** The objects in the order to drop them, without the parts that are dropped with their owner. */
export function inDropOrder(objects: readonly DatabaseObject[]): DatabaseObject[] {
  const byId = new Map<Id, DatabaseObject>();
  for (const object of objects) {
    for (const id of [object.id, ...(object.provides ?? [])]) byId.set(id, object);
  }
  const topOwner = (object: DatabaseObject): DatabaseObject => {
    const owner = object.owner === undefined ? undefined : byId.get(object.owner);
    // An owner that may be replaced in place does not drop its parts.
    return owner && !owner.makeWay ? topOwner(owner) : object;
  };
  // A part that depends on another dropped object is dropped by itself. That breaks cycles of
  // foreign keys, so that the owners can be dropped in any order.
  const goesWithOwner = (object: DatabaseObject): boolean => {
    const owner = topOwner(object);
    if (owner === object) return false;
    return [...object.needs, ...(object.reads ?? [])].every((id) => {
      const required = byId.get(id);
      return !required || required.role === "support" || topOwner(required) === owner;
    });
  };
  return inBuildOrder(objects)
    .filter((object) => !goesWithOwner(object))
    .reverse();
}
