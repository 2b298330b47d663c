// The places in SQL of all that a schema has.
import { constraintsOf } from "../../schema/constraints";
import { generatedName } from "../../schema/generated-names";
import { type Named, type TopLevel, sqlNameOf, sqlPathOf } from "../../schema/names";
import { type Schema, type Table, type View, extensionSqlName } from "../../schema/schema";
import { fieldsOf, isCounter } from "../../schema/table-parts";
import { domainChecksOf } from "../../schema/domains";
import { type Place, collationKey, memberPlace, placeKey } from "./place";

export function topLevelPlace(kind: Place["kind"], object: TopLevel, defaultSchema: string): Place {
  const { schema = defaultSchema, name } = sqlPathOf(object);
  return { kind, schema, name };
}

/** By `placeKey`, with the object that gives the place its name in the models, if one does. */
export function placesOf(schema: Schema, defaultSchema: string): Map<string, Named | undefined> {
  const places = new Map<string, Named | undefined>();
  const add = (place: Place, object?: Named): Place => {
    places.set(placeKey(place), object);
    return place;
  };
  const addTop = (kind: Place["kind"], object: TopLevel): Place =>
    add(topLevelPlace(kind, object, defaultSchema), object);
  const addRelation = (relation: Table | View): Place => {
    const place = addTop("relation", relation);
    for (const index of relation.indexes) add(memberPlace("index", place, sqlNameOf(index)), index);
    for (const trigger of relation.triggers) {
      add(memberPlace("trigger", place, sqlNameOf(trigger)), trigger);
    }
    return place;
  };

  for (const table of schema.tables.values()) {
    const place = addRelation(table);
    for (const field of fieldsOf(schema, table)) {
      const column = add(memberPlace("column", place, sqlNameOf(field)), field);
      if (field.collate) places.set(collationKey(column), undefined);
      if (field.default || field.generated || isCounter(field)) add({ ...column, kind: "default" });
      if (!isCounter(field)) continue;
      add({
        kind: "sequence",
        schema: place.schema,
        name: generatedName(schema, table, field, "seq"),
      });
    }
    for (const { sqlName } of constraintsOf(schema, table))
      add(memberPlace("constraint", place, sqlName));
    for (const one of table.constraints) add(memberPlace("constraint", place, sqlNameOf(one)), one);
  }
  for (const view of schema.views.values()) addRelation(view);
  for (const type of schema.types.values()) {
    const place = addTop("type", type);
    if (type.kind !== "domain") continue;
    if (type.collate) places.set(collationKey(place), undefined);
    for (const { sqlName } of domainChecksOf(type)) add(memberPlace("constraint", place, sqlName));
  }
  for (const sequence of schema.sequences.values()) addTop("sequence", sequence);
  for (const routine of schema.functions.values()) addTop("function", routine);
  for (const one of schema.extensions.values())
    add({ kind: "extension", name: extensionSqlName(one) }, one);
  for (const one of schema.servers.values()) add({ kind: "server", name: sqlNameOf(one) }, one);
  for (const one of schema.schemas.values()) add({ kind: "schema", name: sqlNameOf(one) }, one);
  return places;
}
