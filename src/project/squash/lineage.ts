// Follows an object through the renames of several migrations.
import type { Transition } from "../../migrations/migration";
import type { Rename } from "../../schema/hints";
import type { Name } from "../../schema/names";
import { exists, type Place, renamesModel } from "../places";

/** Where the object is after these migrations, or nothing if one of them drops it. */
export function follow(steps: readonly Transition[], place: Place): Place | undefined {
  let current = place;
  for (const { hints, after } of steps) {
    const next = renamed(hints.renames, current);
    if (!next || !exists(after, next)) return undefined;
    current = next;
  }
  return current;
}

function renamed(renames: readonly Rename[], place: Place): Place | undefined {
  if (renames.length === 0) return place;
  const ofKind = renames.filter(({ kind }) => kind === place.kind);
  if (!("table" in place)) {
    const name = newName(ofKind, place.name);
    return name === undefined ? undefined : { ...place, name };
  }
  const table = newName(renames.filter(renamesModel), place.table);
  const siblings = ofKind.filter((rename) => "table" in rename && rename.table === table);
  const name = newName(siblings, place.name);
  return table === undefined || name === undefined ? undefined : { ...place, table, name };
}

/** An object whose name passes to another, and that gets no new one, is dropped. */
function newName(renames: readonly Rename[], name: Name): Name | undefined {
  const own = renames.find(({ from }) => from === name);
  if (own) return own.to;
  return renames.some(({ to }) => to === name) ? undefined : name;
}
