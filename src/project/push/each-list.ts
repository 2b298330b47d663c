import type { Name, Named } from "../../schema/names";
import type { Schema } from "../../schema/schema";

export type List = keyof Schema;

type MakeList = <Object extends Named>(
  pick: (schema: Schema) => ReadonlyMap<Name, Object>,
  list: List,
) => Iterable<[Name, Object]>;

/** A schema whose tables, views, types and so on are all made in the same way. */
export function fromEachList(make: MakeList): Schema {
  return {
    tables: new Map(make(({ tables }) => tables, "tables")),
    views: new Map(make(({ views }) => views, "views")),
    types: new Map(make(({ types }) => types, "types")),
    sequences: new Map(make(({ sequences }) => sequences, "sequences")),
    functions: new Map(make(({ functions }) => functions, "functions")),
    extensions: new Map(make(({ extensions }) => extensions, "extensions")),
    servers: new Map(make(({ servers }) => servers, "servers")),
    schemas: new Map(make(({ schemas }) => schemas, "schemas")),
  };
}

/** The objects of both. Where both have one, it is that of the second. */
export function joined(first: Schema, second: Schema): Schema {
  return fromEachList((pick) => [...pick(first), ...pick(second)]);
}
