import type { ChoicesHint, Hints } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import {
  isRelationKind,
  objectsOf,
  type Relation,
  type TopLevelKind,
  withMembers,
} from "../../schema/kinds";
import { compareText, type Name, type Named } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { Action, AnyDefiningAction } from "../action";
import { meansSame } from "../sameness";
import { type ActionAddress, addressOf, byName } from "./address";

/** A table or view on both sides. One of them is missing if it is created or dropped. */
export interface Pair<Value extends Relation = Relation> {
  readonly name: Name;
  readonly old: Value | undefined;
  readonly now: Value | undefined;
}

export function changedRelations<Value extends Relation>(
  before: ReadonlyMap<Name, Value>,
  after: ReadonlyMap<Name, Value>,
  hints: Hints,
): Pair<Value>[] {
  const hinted = new Set(hints.fields.map(({ table }) => table));
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => hinted.has(name) || !isSame(before.get(name), after.get(name)))
    .map((name) => ({ name, old: before.get(name), now: after.get(name) }))
    .sort((a, b) => compareText(a.name, b.name));
}

export function topLevelActions(
  kind: TopLevelKind,
  before: Schema,
  after: Schema,
  hints: Hints,
): Record<"created" | "altered" | "dropped", Action[]> {
  const [olds, nows] = [objectsOf(before, kind), objectsOf(after, kind)];
  const address = (object: Named, schema: Schema): ActionAddress => {
    const model = "model" in object && typeof object.model === "string" ? object.model : undefined;
    return addressOf(
      object,
      model === undefined ? undefined : (schema.tables.get(model) ?? { name: model }),
    );
  };
  const own = (object: Named): Named =>
    isRelationKind(kind) ? withMembers(object as Relation, () => []) : object;
  const created: Action[] = [];
  const altered: Action[] = [];
  const choicesOf = ({ name }: Named): ChoicesHint["values"] | undefined =>
    kind === "type" ? hints.choices.find(({ type }) => type === name)?.values : undefined;
  const changed = [...nows.values()].filter((now) =>
    choicesOf(now) ? olds.get(now.name) !== now : !isSame(olds.get(now.name), now),
  );
  // An extension may need one that is listed before it.
  for (const now of kind === "extension" ? changed : byName(changed)) {
    const old = olds.get(now.name);
    const definition = own(now);
    const previous = old && own(old);
    const choicesHint = choicesOf(now);
    if (previous && !choicesHint && meansSame(kind, previous, definition)) continue;
    const action = {
      ...address(now, after),
      ...(old?.spelling !== undefined && { spelling: old.spelling }),
      verb: old ? "alter" : "create",
      kind,
      definition,
      ...(previous && { previous }),
      ...(choicesHint && { choicesHint }),
    } as AnyDefiningAction;
    (old ? altered : created).push(action);
  }
  const dropped = byName([...olds.values()].filter(({ name }) => !nows.has(name))).map(
    (old): Action => ({ ...address(old, before), verb: "drop", kind }),
  );
  return { created, altered, dropped };
}
