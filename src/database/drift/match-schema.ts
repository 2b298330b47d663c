import {
  type Definitions,
  isRelationKind,
  objectsOf,
  schemaWith,
  type TopLevelKind,
} from "../../schema/kinds";
import type { Name } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import type { Schema } from "../../schema/schema";
import type { DbRelation } from "../introspection/build/names";
import { withShortForms } from "../introspection/build/short-forms";
import { topLevelAddress } from "../introspection/object-address";
import type { InSchema } from "./aspect";
import { withOtherMembers, withTableMembers } from "./match-members";
import { type Comparer, type Group, match } from "./matcher";
import { TOP_LEVEL_ASPECTS } from "./object-aspects";

const OF_RELATIONS: { readonly [Kind in TopLevelKind]?: Partial<Group<Definitions[Kind]>> } = {
  table: { asExtra: withShortForms, withMembers: withTableMembers },
  view: { withMembers: withOtherMembers },
};

/** The schema of the database, spelled like the expected one. */
export function matchSchema(
  expected: Schema,
  actual: Schema,
  relations: ReadonlyMap<Name, DbRelation>,
  comparer: Comparer,
): Schema {
  return schemaWith(<Kind extends TopLevelKind>(kind: Kind) => {
    const sides = (schema: Schema): InSchema<Definitions[Kind]>[] =>
      [...objectsOf(schema, kind).values()].map((object) => {
        const table = kind === "table" ? schema.tables.get(object.name) : undefined;
        return { object, schema, table, naming: sqlNaming(schema, table) };
      });
    const group: Group<Definitions[Kind]> = {
      kind,
      expected: sides(expected),
      actual: sides(actual),
      aspects: TOP_LEVEL_ASPECTS[kind],
      addressOf: (object) => topLevelAddress(kind, object, comparer.catalog.defaultSchema),
      relationOf: ({ name }) => (isRelationKind(kind) ? relations.get(name) : undefined),
    };
    return match({ ...group, ...OF_RELATIONS[kind] }, comparer);
  });
}
