import type { Comparison, Difference } from "../../database/drift/compare";
import { constraintsOf } from "../../schema/constraints";
import { isSame } from "../../schema/is-same";
import { membersOf, type Relation, withMembers } from "../../schema/kinds";
import type { Name, Named } from "../../schema/names";
import type { Schema, Table, UserType } from "../../schema/schema";
import { joined } from "./joined";

export interface Additions {
  /** The database as it is, and what the models have that it lacks. */
  readonly schema: Schema;
  /** The differences that remain. */
  readonly heldBack: readonly Difference[];
}

export function onlyAdditions({ actual, target, differences }: Comparison): Additions {
  const missing = new Set(differences.filter(({ change }) => change === "missing").map(keyOf));
  const lacks = (kind: Difference["kind"], name: Name, model?: Name): boolean =>
    missing.has(keyOf({ kind, model, name }));
  const merged = <Object extends Named>(
    pick: (schema: Schema) => ReadonlyMap<Name, Object>,
    extend: (found: Object, wanted: Object) => Object,
  ): Map<Name, Object> => {
    const objects = new Map(pick(actual));
    for (const [name, wanted] of pick(target)) {
      const found = objects.get(name);
      objects.set(name, found && found !== wanted ? extend(found, wanted) : wanted);
    }
    return objects;
  };
  const withMissing = <Owner extends Relation>(found: Owner, wanted: Owner): Owner =>
    withMembers(found, (kind, members) => [
      ...members,
      ...membersOf(wanted, kind).filter(({ name }) => lacks(kind, name, found.name)),
    ]);
  const withFields = (found: Table, wanted: Table): Table => {
    const fields = wanted.fields.filter(({ name }) => lacks("field", name, found.name));
    // A new field brings its own constraints, but a primary key is for the table as a whole.
    const constraints = constraintsOf(target, wanted)
      .filter(
        ({ name, field }) =>
          lacks("constraint", name, found.name) && !fields.some((one) => one.name === field),
      )
      .map(({ field, ...constraint }) => constraint);
    return {
      ...withMissing(found, wanted),
      fields: [
        ...found.fields,
        ...fields.map(({ primaryKey, ...field }) =>
          primaryKey ? { ...field, notNull: primaryKey } : field,
        ),
      ],
      constraints: [...found.constraints, ...constraints],
    };
  };

  const types = merged(({ types }) => types, withChoices);
  const isDone = ({ change, kind, name }: Difference): boolean =>
    change === "missing" || (kind === "type" && isSame(types.get(name), target.types.get(name)));
  return {
    schema: {
      ...joined(target, actual),
      tables: merged(({ tables }) => tables, withFields),
      views: merged(({ views }) => views, withMissing),
      types,
    },
    heldBack: differences.filter((difference) => !isDone(difference)),
  };
}

function keyOf({ kind, model = "", name }: Pick<Difference, "kind" | "model" | "name">): string {
  return `${kind} ${model} ${name}`;
}

/** Each new value goes after the one that it follows in the models. */
function withChoices(found: UserType, wanted: UserType): UserType {
  if (found.kind !== "enum" || wanted.kind !== "enum") return found;
  const choices = [...found.choices];
  wanted.choices.forEach((choice, index) => {
    const previous = wanted.choices[index - 1];
    if (!choices.includes(choice))
      choices.splice(previous === undefined ? 0 : choices.indexOf(previous) + 1, 0, choice);
  });
  return { ...found, choices };
}
