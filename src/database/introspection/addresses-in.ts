// The places in SQL of all that a schema has.
import { constraintsOf } from "../../schema/constraints";
import { generatedName } from "../../schema/generated-names";
import { type Named, type TopLevel, sqlNameOf, sqlPathOf } from "../../schema/names";
import { type Schema, type Table, type View, extensionSqlName } from "../../schema/schema";
import { fieldsOf, ownsSequence } from "../../schema/table-parts";
import { domainChecksOf } from "../../schema/domains";
import { type ObjectAddress, collationKey, memberAddress, addressKey } from "./object-address";

export function topLevelAddress(
  kind: ObjectAddress["kind"],
  object: TopLevel,
  defaultSchema: string,
): ObjectAddress {
  const { schema = defaultSchema, name } = sqlPathOf(object);
  return { kind, schema, name };
}

/** By `placeKey`, with the object that gives the place its name in the models, if one does. */
export function addressesIn(schema: Schema, defaultSchema: string): Map<string, Named | undefined> {
  const places = new Map<string, Named | undefined>();
  const add = (address: ObjectAddress, object?: Named): ObjectAddress => {
    places.set(addressKey(address), object);
    return address;
  };
  const addTop = (kind: ObjectAddress["kind"], object: TopLevel): ObjectAddress =>
    add(topLevelAddress(kind, object, defaultSchema), object);
  const addRelation = (relation: Table | View): ObjectAddress => {
    const address = addTop("relation", relation);
    for (const index of relation.indexes)
      add(memberAddress("index", address, sqlNameOf(index)), index);
    for (const trigger of relation.triggers) {
      add(memberAddress("trigger", address, sqlNameOf(trigger)), trigger);
    }
    return address;
  };

  for (const table of schema.tables.values()) {
    const address = addRelation(table);
    for (const field of fieldsOf(schema, table)) {
      const column = add(memberAddress("column", address, sqlNameOf(field)), field);
      if (field.collate) places.set(collationKey(column), undefined);
      if (field.default || field.generated || ownsSequence(field))
        add({ ...column, kind: "default" });
      if (!ownsSequence(field)) continue;
      add({
        kind: "sequence",
        schema: address.schema,
        name: generatedName(schema, table, field, "seq"),
      });
    }
    for (const { sqlName } of constraintsOf(schema, table))
      add(memberAddress("constraint", address, sqlName));
    for (const one of table.constraints)
      add(memberAddress("constraint", address, sqlNameOf(one)), one);
  }
  for (const view of schema.views.values()) addRelation(view);
  for (const type of schema.types.values()) {
    const address = addTop("type", type);
    if (type.kind !== "domain") continue;
    if (type.collate) places.set(collationKey(address), undefined);
    for (const { sqlName } of domainChecksOf(type))
      add(memberAddress("constraint", address, sqlName));
  }
  for (const sequence of schema.sequences.values()) addTop("sequence", sequence);
  for (const routine of schema.functions.values()) addTop("function", routine);
  for (const one of schema.extensions.values())
    add({ kind: "extension", name: extensionSqlName(one) }, one);
  for (const one of schema.servers.values()) add({ kind: "server", name: sqlNameOf(one) }, one);
  for (const one of schema.schemas.values()) add({ kind: "schema", name: sqlNameOf(one) }, one);
  return places;
}
