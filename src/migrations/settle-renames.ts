import { keyword } from "../models/check/unknown-name";
import { nearest } from "../models/problems";
import { RENAMABLE_KINDS, type Rename } from "../schema/hints";
import { isSame } from "../schema/is-same";
import { isRelationKind, MEMBER_KINDS, membersOf, objectsOf, type Relation } from "../schema/kinds";
import { type Name, sqlNameOf, sqlPathOf, type TopLevel } from "../schema/names";
import type { Derivable, Field, Schema, Table, UserType } from "../schema/schema";
import { type HintProblem, hintProblem } from "./hint-problem";

type Objects = ReadonlyMap<Name, TopLevel & Derivable>;

interface Predecessors {
  readonly table: (name: Name) => Table | undefined;
  readonly relation: (name: Name) => Relation | undefined;
  readonly type: (name: Name) => UserType | undefined;
  readonly field: (table: Name, name: Name) => Field | undefined;
}

/** Finds the history's object for each object of the models, if there is one. */
export function predecessors(before: Schema, renames: readonly Rename[]): Predecessors {
  const oldName = (kind: Rename["kind"], name: Name, table?: Name): Name => {
    if (renames.length === 0) return name;
    const near = renames.filter(
      (one) => one.kind === kind && (!("table" in one) || one.table === table),
    );
    return (
      near.find(({ to }) => to === name)?.from ??
      (near.some(({ from }) => from === name) ? "" : name)
    );
  };
  const table = (name: Name): Table | undefined => before.tables.get(oldName("table", name));
  return {
    table,
    relation: (name) => table(name) ?? before.views.get(oldName("view", name)),
    type: (name) => before.types.get(oldName("type", name)),
    field(model, name) {
      const wanted = oldName("field", name, model);
      return table(model)?.fields.find((field) => field.name === wanted);
    },
  };
}

export function settleRenames(
  before: Schema,
  after: Schema,
  hinted: readonly Rename[],
  problems: HintProblem[],
): Rename[] {
  const tops = RENAMABLE_KINDS.flatMap((kind) => {
    const [olds, nows] = [objectsOf(before, kind), objectsOf(after, kind)];
    const locationOf = (object: TopLevel): string =>
      JSON.stringify([sqlPathOf(object), "args" in object && object.args]);
    const report = (message: string, to: Name): void => {
      problems.push(
        hintProblem("wrong-rename", message, isRelationKind(kind) ? { table: to } : {}),
      );
    };
    const stated = hinted.filter((one) => one.kind === kind);
    // With nothing of the kind in the history, the models are being built from the start.
    return olds.size === 0
      ? []
      : settle({ olds, nows, stated, locationOf, report }).map((one) => ({ kind, ...one }));
  });

  const old = predecessors(before, tops);
  const hintedTables = new Set(hinted.flatMap((one) => ("table" in one ? one.table : [])));
  const members = [...after.tables.values(), ...after.views.values()].flatMap((relation) => {
    const previous = old.relation(relation.name);
    if (!previous || (!hintedTables.has(relation.name) && isSame(previous, relation))) return [];
    const table = relation.name;
    return MEMBER_KINDS.flatMap((kind) => {
      const stated = hinted.filter(
        (one) => one.kind === kind && "table" in one && one.table === table,
      );
      const sides: (readonly (TopLevel & Derivable)[])[] = [
        membersOf(previous, kind),
        membersOf(relation, kind),
      ];
      if (stated.length === 0 && !sides.some((all) => all.some(({ sqlName }) => sqlName)))
        return [];
      const [olds = new Map(), nows = new Map()] = sides.map(
        (all): Objects => new Map(all.map((one) => [one.name, one])),
      );
      const report = (message: string, to: Name): void => {
        // A trait's hints follow the user's, whose own problem is the one to show.
        if (!relation.derivedFrom)
          problems.push(
            hintProblem("wrong-rename", message, { table, ...(kind === "field" && { field: to }) }),
          );
      };
      return settle({ olds, nows, stated, locationOf: sqlNameOf, report }).map((one) => ({
        kind,
        table,
        ...one,
      }));
    });
  });
  return [...tops, ...members];
}

interface Siblings {
  readonly olds: Objects;
  readonly nows: Objects;
  readonly stated: readonly { readonly from: Name; readonly to: Name }[];
  /** Where an object is in the database. */
  readonly locationOf: (object: TopLevel) => string;
  readonly report: (message: string, to: Name) => void;
}

/** The renames among objects that share a namespace. */
function settle({ olds, nows, stated, locationOf, report }: Siblings): { from: Name; to: Name }[] {
  const real = new Map<Name, Name>();
  const candidates = stated.filter(({ from, to }) => from !== to && nows.has(to));
  for (const { from, to } of candidates) {
    const hint = `${keyword(to)} is renamed from ${keyword(from)}`;
    const complain = (message: string): void =>
      nows.get(to)?.derivedFrom ? undefined : report(message, to);
    const isFreed = candidates.some((other) => other.from === to && olds.has(other.from));
    const isRefilled = candidates.some((other) => other.to === from);
    if (!olds.has(from)) {
      if (olds.has(to)) continue;
      const meant = nearest(
        from,
        [...olds.keys()].filter((name) => !nows.has(name)),
      );
      const wayOut =
        meant === undefined ? "If it is new, remove the hint." : `Did you mean ${keyword(meant)}?`;
      complain(`${hint}, which the migrations don't have. ${wayOut}`);
    } else if (real.has(from) && real.get(from) !== to) {
      complain(`${hint}, but so is ${keyword(real.get(from) ?? "")}. Remove one of the hints.`);
    } else if (olds.has(to) && !isFreed && nows.has(from) && !isRefilled) {
      complain(
        `${hint}, but the migrations have both, so this would drop ${keyword(to)}. If the rename is done, remove the hint. Otherwise drop ${keyword(to)} in a migration of its own first.`,
      );
    } else real.set(from, to);
  }

  // A new keyword for the same name in SQL is no reason to drop anything.
  const taken = new Set(real.values());
  const gone = [...olds.values()].filter(({ name }) => !nows.has(name) && !real.has(name));
  const vacated = new Map(gone.map((object) => [locationOf(object), object.name]));
  for (const now of vacated.size > 0 ? nows.values() : []) {
    const from =
      olds.has(now.name) || taken.has(now.name) ? undefined : vacated.get(locationOf(now));
    if (from !== undefined) real.set(from, now.name);
  }
  return [...real].map(([from, to]) => ({ from, to }));
}
