// Where each kind of object is in a schema, and what migration files call it.
import type { Name } from "../schema/names";
import type { Schema, Table, View } from "../schema/schema";
import type { Definitions, ObjectKind } from "./action";

export const COLLECTIONS = {
  schema: "schemas",
  extension: "extensions",
  server: "servers",
  type: "types",
  sequence: "sequences",
  function: "functions",
  table: "tables",
  view: "views",
} as const;

export const MEMBERS = {
  field: "fields",
  index: "indexes",
  constraint: "constraints",
  trigger: "triggers",
} as const;

export type TopLevelKind = keyof typeof COLLECTIONS;
export type MemberKind = keyof typeof MEMBERS;
export type Relation = Table | View;

export const OBJECT_KINDS = [...Object.keys(COLLECTIONS), ...Object.keys(MEMBERS)] as ObjectKind[];

export function isMemberKind(kind: ObjectKind): kind is MemberKind {
  return kind in MEMBERS;
}

export function objectsOf<Kind extends TopLevelKind>(
  schema: Schema,
  kind: Kind,
): ReadonlyMap<Name, Definitions[Kind]> {
  return schema[COLLECTIONS[kind]] as ReadonlyMap<Name, Definitions[Kind]>;
}

export function membersOf<Kind extends MemberKind>(
  relation: Relation | undefined,
  kind: Kind,
): readonly Definitions[Kind][] {
  const members: Partial<Pick<Table, (typeof MEMBERS)[MemberKind]>> = relation ?? {};
  return (members[MEMBERS[kind]] ?? []) as readonly Definitions[Kind][];
}

export function relationOf(schema: Schema, name: Name): Relation | undefined {
  return schema.tables.get(name) ?? schema.views.get(name);
}

/** The word for a kind in an action's name and description. */
export function nounOf(kind: ObjectKind): string {
  return kind === "field" ? "column" : kind;
}

/** The key that holds an object's name in its action. */
export function nameKeyOf(kind: ObjectKind): string {
  return kind === "table" || kind === "view" ? "model-name" : `${kind}-name`;
}

/** Actions that Automigrate cannot apply have this namespace, so that it refuses the file. */
export const BEYOND_BASE = "tablewright/";

export function actionName(verb: string, kind: ObjectKind): string {
  if (verb === "order-key") return verb;
  return `${verb === "create" && kind === "field" ? "add" : verb}-${nounOf(kind)}`;
}
