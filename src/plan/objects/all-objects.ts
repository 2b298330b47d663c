import type { Change } from "../change";
import type { Id } from "../identity";
import type { Side } from "../side";
import { successionsOf } from "../successions";
import type { DatabaseObject } from "./database-object";
import { domainObjects } from "./domain";
import { enumObjects } from "./enum";
import { extensionObject, schemaObjects, serverObject } from "./environment";
import { functionObjects } from "./function";
import { positionObjects } from "./position";
import { sequenceObjects } from "./sequence";
import { tableObjects } from "./table";
import { viewObjects } from "./view";

/** The physical objects of one side of a change. */
export function databaseObjectsOf(change: Change, side: Side): ReadonlyMap<Id, DatabaseObject> {
  const { schema } = side;
  const successions = successionsOf(change);
  const sorted = <Value>(objects: ReadonlyMap<string, Value>): Value[] =>
    [...objects.keys()].sort().flatMap((name) => objects.get(name) ?? []);
  const objects = [
    ...schemaObjects(schema),
    // An extension may need one that is listed before it.
    ...[...schema.extensions.values()].map((extension) => extensionObject(change, extension)),
    ...sorted(schema.servers).map((server) => serverObject(change, server)),
    ...sorted(schema.types).flatMap((type) =>
      type.kind === "enum" ? enumObjects(change, side, type) : domainObjects(side, type),
    ),
    ...sorted(schema.sequences).flatMap((sequence) =>
      sequenceObjects(change, side, successions, sequence),
    ),
    ...sorted(schema.functions).flatMap((routine) => functionObjects(change, side, routine)),
    ...[...side.tables.values()].flatMap((table) => tableObjects(change, side, successions, table)),
    ...(side === change.after ? positionObjects(change, successions) : []),
    ...sorted(schema.views).flatMap((view) => viewObjects(change, side, view)),
  ];
  return new Map(objects.map((object) => [object.id, object]));
}
