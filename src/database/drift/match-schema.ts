import { type Name, type Named, type TopLevel, sqlNameOf } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import {
  type Namespace,
  type Schema,
  type Table,
  type View,
  extensionSqlName,
} from "../../schema/schema";
import type { DbRelation } from "../introspection/build/names";
import { withShortForms } from "../introspection/build/short-forms";
import type { ObjectAddress } from "../introspection/object-address";
import { topLevelAddress } from "../introspection/addresses-in";
import { COMMENT, type InSchema } from "./aspect";
import { type Owners, withTableMembers, withViewMembers } from "./match-members";
import { type Family, type Comparer, match } from "./matcher";
import {
  EXTENSION_ASPECTS,
  ROUTINE_ASPECTS,
  SEQUENCE_ASPECTS,
  SERVER_ASPECTS,
  typeAspects,
} from "./object-aspects";
import { TABLE_ASPECTS, VIEW_ASPECTS } from "./table-aspects";

/** The schema of the database in the words of the expected one. */
export function matchSchema(
  expected: Schema,
  actual: Schema,
  relations: ReadonlyMap<Name, DbRelation>,
  comparer: Comparer,
): Schema {
  const all = <Object extends Named>(
    pick: (schema: Schema) => ReadonlyMap<Name, Object>,
    rest: Omit<Family<Object>, "expected" | "actual">,
  ): Map<Name, Object> => {
    const sides = (schema: Schema): InSchema<Object>[] =>
      [...pick(schema).values()].map((object) => {
        const table = rest.kind === "table" ? schema.tables.get(object.name) : undefined;
        return { object, schema, table, naming: sqlNaming(schema, table) };
      });
    const matched = match({ ...rest, expected: sides(expected), actual: sides(actual) }, comparer);
    return new Map(matched.map((object) => [object.name, object]));
  };
  const placed = (kind: ObjectAddress["kind"]) => (object: TopLevel) =>
    topLevelAddress(kind, object, comparer.catalog.defaultSchema);
  const relationOf = ({ name }: Named): DbRelation | undefined => relations.get(name);
  const members =
    <Object extends Table | View>(
      compare: (merged: Object, owners: Owners<Object>, comparer: Comparer) => Object,
    ) =>
    (merged: Object, wanted: Object, found: Object): Object => {
      const relation = relationOf(found);
      const owners = {
        expected: { schema: expected, object: wanted },
        actual: { schema: actual, object: found },
      };
      return relation ? compare(merged, { ...owners, relation }, comparer) : merged;
    };

  return {
    schemas: all<Namespace>(({ schemas }) => schemas, {
      kind: "schema",
      placeOf: (schema) => ({ kind: "schema", name: sqlNameOf(schema) }),
      aspectsOf: () => [COMMENT],
    }),
    extensions: all(({ extensions }) => extensions, {
      kind: "extension",
      placeOf: (extension) => ({ kind: "extension", name: extensionSqlName(extension) }),
      aspectsOf: () => EXTENSION_ASPECTS,
    }),
    servers: all(({ servers }) => servers, {
      kind: "server",
      placeOf: (server) => ({ kind: "server", name: sqlNameOf(server) }),
      aspectsOf: () => SERVER_ASPECTS,
    }),
    types: all(({ types }) => types, {
      kind: "type",
      placeOf: placed("type"),
      aspectsOf: typeAspects,
    }),
    sequences: all(({ sequences }) => sequences, {
      kind: "sequence",
      placeOf: placed("sequence"),
      aspectsOf: () => SEQUENCE_ASPECTS,
    }),
    functions: all(({ functions }) => functions, {
      kind: "function",
      placeOf: placed("function"),
      aspectsOf: () => ROUTINE_ASPECTS,
    }),
    tables: all(({ tables }) => tables, {
      kind: "table",
      placeOf: placed("relation"),
      aspectsOf: () => TABLE_ASPECTS,
      relationOf,
      asExtra: withShortForms,
      withMembers: members(withTableMembers),
    }),
    views: all(({ views }) => views, {
      kind: "view",
      placeOf: placed("relation"),
      aspectsOf: () => VIEW_ASPECTS,
      relationOf,
      withMembers: members<View>(withViewMembers),
    }),
  };
}
