import { TOP_LEVEL_KINDS, type TopLevelKind } from "../../schema/kinds";
import type { Change } from "../change";
import type { Id } from "../identity";
import { planSequences } from "../sequence-plan";
import type { Side } from "../side";
import type { DatabaseObject } from "./database-object";
import { domainObjects } from "./domain";
import { enumObjects } from "./enum";
import { extensionObject, schemaObjects, serverObject } from "./environment";
import { functionObjects } from "./function";
import { positionObjects } from "./position";
import { sequenceObjects } from "./sequence";
import { tableObjects } from "./table";
import { viewObjects } from "./view";

export function databaseObjectsOf(change: Change, side: Side): ReadonlyMap<Id, DatabaseObject> {
  const { schema } = side;
  const sequencePlan = planSequences(change);
  const sorted = <Value>(objects: ReadonlyMap<string, Value>): Value[] =>
    [...objects.keys()].sort().flatMap((name) => objects.get(name) ?? []);
  const byKind: Record<TopLevelKind, DatabaseObject[]> = {
    schema: schemaObjects(schema),
    // An extension may need one that is listed before it.
    extension: [...schema.extensions.values()].map((one) => extensionObject(change, one)),
    server: sorted(schema.servers).map((server) => serverObject(change, server)),
    type: sorted(schema.types).flatMap((type) =>
      type.kind === "enum" ? enumObjects(change, side, type) : domainObjects(side, type),
    ),
    sequence: sorted(schema.sequences).flatMap((sequence) =>
      sequenceObjects(change, side, sequencePlan, sequence),
    ),
    function: sorted(schema.functions).flatMap((routine) => functionObjects(change, side, routine)),
    table: [
      ...[...side.tables.values()].flatMap((one) => tableObjects(change, side, sequencePlan, one)),
      ...(side === change.after ? positionObjects(change, sequencePlan) : []),
    ],
    view: sorted(schema.views).flatMap((view) => viewObjects(change, side, view)),
  };
  return new Map(TOP_LEVEL_KINDS.flatMap((kind) => byKind[kind]).map((one) => [one.id, one]));
}
