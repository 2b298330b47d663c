// Follows an object through the renames of several migrations.
import type { Transition } from "../../migrations/migration";
import type { Rename } from "../../schema/hints";
import type { Name } from "../../schema/names";
import { exists, type ObjectRef, renamesModel } from "../object-ref";

/** Where the object is after these migrations, or nothing if one of them drops it. */
export function follow(steps: readonly Transition[], ref: ObjectRef): ObjectRef | undefined {
  let current = ref;
  for (const { hints, after } of steps) {
    const next = renamed(hints.renames, current);
    if (!next || !exists(after, next)) return undefined;
    current = next;
  }
  return current;
}

function renamed(renames: readonly Rename[], ref: ObjectRef): ObjectRef | undefined {
  if (renames.length === 0) return ref;
  const ofKind = renames.filter(({ kind }) => kind === ref.kind);
  if (!("table" in ref)) {
    const name = newName(ofKind, ref.name);
    return name === undefined ? undefined : { ...ref, name };
  }
  const table = newName(renames.filter(renamesModel), ref.table);
  const siblings = ofKind.filter((rename) => "table" in rename && rename.table === table);
  const name = newName(siblings, ref.name);
  return table === undefined || name === undefined ? undefined : { ...ref, table, name };
}

/** An object whose name passes to another, and that gets no new one, is dropped. */
function newName(renames: readonly Rename[], name: Name): Name | undefined {
  const own = renames.find(({ from }) => from === name);
  if (own) return own.to;
  return renames.some(({ to }) => to === name) ? undefined : name;
}
