import { constraintsOf } from "../../schema/constraints";
import { domainChecksOf } from "../../schema/domains";
import { generatedName } from "../../schema/generated-names";
import { MEMBER_KINDS, membersOf, objectsOf, TOP_LEVEL_KINDS } from "../../schema/kinds";
import { type Named, sqlNameOf } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { fieldsOf, ownsSequence } from "../../schema/table-parts";
import {
  addressKey,
  addressKindOf,
  collationKey,
  memberAddress,
  type ObjectAddress,
  topLevelAddress,
} from "./object-address";

/** The `addressKey` of all that a schema has, with the object that names it in the models, if one does. */
export function addressesIn(schema: Schema, defaultSchema: string): Map<string, Named | undefined> {
  const addresses = new Map<string, Named | undefined>();
  const add = (address: ObjectAddress, object?: Named): ObjectAddress => {
    addresses.set(addressKey(address), object);
    return address;
  };

  // What options imply comes first, so that a declared object at the same address replaces it.
  for (const table of schema.tables.values()) {
    const address = topLevelAddress("table", table, defaultSchema);
    for (const field of fieldsOf(schema, table)) {
      const column = add(memberAddress("column", address, sqlNameOf(field)), field);
      if (field.collate) addresses.set(collationKey(column), undefined);
      if (field.default || field.generated || ownsSequence(field))
        add({ ...column, kind: "default" });
      if (!ownsSequence(field)) continue;
      const name = generatedName(schema, table, field, "seq");
      add({ kind: "sequence", schema: address.schema, name });
    }
    for (const { sqlName } of constraintsOf(schema, table))
      add(memberAddress("constraint", address, sqlName));
  }
  for (const type of schema.types.values()) {
    if (type.kind !== "domain") continue;
    const address = topLevelAddress("type", type, defaultSchema);
    if (type.collate) addresses.set(collationKey(address), undefined);
    for (const { sqlName } of domainChecksOf(type))
      add(memberAddress("constraint", address, sqlName));
  }
  for (const kind of TOP_LEVEL_KINDS) {
    for (const object of objectsOf(schema, kind).values()) {
      const address = add(topLevelAddress(kind, object, defaultSchema), object);
      if (!("indexes" in object)) continue;
      for (const memberKind of MEMBER_KINDS) {
        for (const member of membersOf(object, memberKind))
          add(memberAddress(addressKindOf(memberKind), address, sqlNameOf(member)), member);
      }
    }
  }
  return addresses;
}
