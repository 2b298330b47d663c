import { sqlPathOf } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import type { DefaultSchema } from "../history/default-schema";
import type { Catalog } from "./catalog/rows";
import { type ObjectAddress, parentAddress, addressKey } from "./object-address";

/**
 * Tells what is in another tenant's schema, and so neither drift nor a leftover, unless the models
 * declare it. Such a schema has a history of its own or, seen from a tenant, tables like the models'.
 */
export function ofOtherTenants(
  home: DefaultSchema,
  { relations, defaultSchema }: Catalog,
  models: Schema,
  declared: ReadonlyMap<string, unknown>,
): (address: ObjectAddress) => boolean {
  const paths = [...models.tables.values()].map(sqlPathOf);
  const plain = new Set(paths.flatMap(({ schema, name }) => (schema === undefined ? name : [])));
  const named = new Set([defaultSchema, ...paths.map(({ schema }) => schema)]);
  const copies = relations.filter(
    ({ schema, name }) => defaultSchema !== "public" && plain.has(name) && !named.has(schema),
  );
  const tenants = new Set([...home.tenants, ...copies.map(({ schema }) => schema)]);
  return (address) => {
    const schema = address.kind === "schema" ? address.name : address.schema;
    if (schema === undefined || !tenants.has(schema)) return false;
    return !declared.has(addressKey(parentAddress(address) ?? address));
  };
}
