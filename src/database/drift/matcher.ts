// Pairs the objects of the models with those of the database, and records how they differ.
import { nounOf, type ObjectKind } from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import { present } from "../introspection/build/context";
import type { DbRelation } from "../introspection/build/names";
import { type ObjectAddress, describeAddress } from "../introspection/object-address";
import type { AnyAspects, Aspect, AspectContext, AspectsOf, InSchema } from "./aspect";
import type { Answer, Question } from "./same-meaning";

export interface Difference {
  /** Seen from the database: `missing` is what only the models have. */
  readonly change: "missing" | "extra" | "changed";
  readonly kind: ObjectKind;
  /** Names as in the models. `model` is the table or view of a member. */
  readonly model?: Name;
  readonly name: Name;
  /** A sentence, with the names as in SQL. */
  readonly message: string;
}

/** What a whole comparison goes by, and what it finds. */
export interface Comparer extends Pick<AspectContext, "parser" | "catalog"> {
  answer(question: Question): Answer;
  isIgnored(address: ObjectAddress): boolean;
  /** Why an effect on an object is no difference, if it is none. */
  reasonToIgnore(address: ObjectAddress, effect: string): string | undefined;
  /** What the database has instead of an object that it lacks, such as an invalid index. */
  brokenForm(address: ObjectAddress): string | undefined;
  readonly differences: Difference[];
  readonly notes: string[];
}

/** Objects of one kind, such as the indexes of one table. */
export interface Group<Object extends Named> {
  readonly kind: ObjectKind;
  readonly model?: Name;
  readonly expected: readonly InSchema<Object>[];
  readonly actual: readonly InSchema<Object>[];
  /** Objects with the same key are the same object. It is their name in the models, unless given. */
  readonly keyOf?: (object: Object) => string;
  readonly addressOf: (object: Object) => ObjectAddress;
  readonly aspects: AspectsOf<Object>;
  readonly relationOf: (actual: Object) => DbRelation | undefined;
  /** How to spell an object that the models lack. */
  readonly asExtra?: (actual: Object) => Object;
  /** Compares the members of a pair, given the object with its own aspects as in the database. */
  readonly withMembers?: (merged: Object, owners: Owners<Object>) => Object;
}

/** A table or view that both sides have, whose members are to be compared. */
export interface Owners<Object> {
  readonly expected: InSchema<Object>;
  readonly actual: InSchema<Object>;
  readonly relation: DbRelation;
  readonly comparer: Comparer;
}

const LONGEST_SHOWN = 160;

/**
 * The objects as the database has them, spelled like the models: one that does not differ is
 * the very object of the models.
 */
export function match<Object extends Named>(group: Group<Object>, comparer: Comparer): Object[] {
  const { kind, model, keyOf = ({ name }) => name, addressOf } = group;
  const describe = (object: Object): string =>
    describeAddress(addressOf(object), nounOf(kind), comparer.catalog.defaultSchema);
  const counts = (object: Object, effect: string, finding: string): boolean => {
    const reason = comparer.reasonToIgnore(addressOf(object), effect);
    const message = `${describe(object)}${finding}`;
    const change = effect === "missing" || effect === "extra" ? effect : "changed";
    if (reason === undefined)
      comparer.differences.push(present({ change, kind, model, name: object.name, message }));
    else comparer.notes.push(`${message} (${reason})`);
    return reason === undefined;
  };

  const merge = (expected: InSchema<Object>, actual: InSchema<Object>): Object => {
    const { object } = expected;
    const relation = group.relationOf(actual.object);
    const context: AspectContext = {
      parser: comparer.parser,
      catalog: comparer.catalog,
      relation,
      meansTheSame(question) {
        const answer = comparer.answer(question);
        if (answer === "alike")
          comparer.notes.push(
            `${describe(object)} could be compared only by its names and constants`,
          );
        return answer !== "different";
      },
    };
    const aspects =
      typeof group.aspects === "function" ? group.aspects(object, actual.object) : group.aspects;
    const entries = Object.entries(aspects as AnyAspects);
    const valueIn = (side: InSchema<Object>, key: string): unknown =>
      side.object[key as keyof Object];
    const differing = entries.flatMap(([key, aspect]) => {
      if (aspect === null || typeof aspect === "string") return [];
      const { label, show, same } = aspect as Aspect<Object>;
      const values = [valueIn(expected, key), valueIn(actual, key)] as const;
      const [wanted, found] = [show(expected, values[0]), show(actual, values[1])];
      if (wanted === found || same?.(expected, actual, context, values)) return [];
      if (!counts(object, label, `: ${contrast(label, wanted, found)}`)) return [];
      return entries.filter(([other, coveredBy]) => other === key || coveredBy === key);
    });
    const found = Object.fromEntries(differing.map(([key]) => [key, valueIn(actual, key)]));
    const own = differing.length === 0 ? object : present({ ...object, ...found });
    return (relation && group.withMembers?.(own, { expected, actual, relation, comparer })) ?? own;
  };

  const unmatched = new Map(group.actual.map((side) => [keyOf(side.object), side]));
  const known = group.expected.flatMap((expected) => {
    const { object } = expected;
    const actual = unmatched.get(keyOf(object));
    unmatched.delete(keyOf(object));
    if (comparer.isIgnored(addressOf(object))) return [object];
    if (actual) return [merge(expected, actual)];
    return counts(object, "missing", ` is ${comparer.brokenForm(addressOf(object)) ?? "missing"}`)
      ? []
      : [object];
  });
  const extra = [...unmatched.values()]
    .map(({ object }) => object)
    .filter(
      (object) => !comparer.isIgnored(addressOf(object)) && counts(object, "extra", " is extra"),
    );
  return [...known, ...extra.map((object) => group.asExtra?.(object) ?? object)];
}

function contrast(label: string, wanted = "not set", found = "not set"): string {
  const isLong =
    label === "query" || label === "body" || Math.max(wanted.length, found.length) > LONGEST_SHOWN;
  const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, " ");
  return isLong
    ? `its ${label} differs`
    : `its ${label} is ${oneLine(found)} instead of ${oneLine(wanted)}`;
}
