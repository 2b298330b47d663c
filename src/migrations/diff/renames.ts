import type { Rename } from "../../schema/hints";
import { isRelationKind, membersOf, objectsOf, relationOf } from "../../schema/kinds";
import { compareText, type Name, type Named } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { Action } from "../action";

function modelOf(rename: Rename): Name | undefined {
  return "table" in rename ? rename.table : undefined;
}

/** The renames, after the drops of any objects whose names they take. */
export function renameActions(before: Schema, renames: readonly Rename[]): Action[] {
  const sortKey = (rename: Rename): string =>
    `${modelOf(rename) ?? ""} ${rename.kind} ${rename.to}`;
  const sorted = renames.toSorted((a, b) => compareText(sortKey(a), sortKey(b)));

  const drops = sorted.flatMap((rename): Action[] => {
    const { kind, to } = rename;
    const isFreed = renames.some(
      (other) => other.kind === kind && modelOf(other) === modelOf(rename) && other.from === to,
    );
    if (isFreed) return [];
    if (!("table" in rename))
      return objectsOf(before, rename.kind).has(to) ? [{ verb: "drop", kind, name: to }] : [];
    const model = oldModelName(renames, rename.table);
    const members: readonly Named[] = membersOf(relationOf(before, model), rename.kind);
    return members.some(({ name }) => name === to) ? [{ verb: "drop", kind, name: to, model }] : [];
  });
  const actions = sorted.map((rename): Action => {
    const model = modelOf(rename);
    return {
      verb: "rename",
      kind: rename.kind,
      name: rename.to,
      from: rename.from,
      ...(model !== undefined && { model }),
    };
  });
  return [...drops, ...actions];
}

export function oldModelName(renames: readonly Rename[], model: Name): Name {
  return renames.find(({ kind, to }) => isRelationKind(kind) && to === model)?.from ?? model;
}
