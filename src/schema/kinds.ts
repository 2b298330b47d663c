// The kinds of object, named once. Every union of kinds is derived from here, and every layer has a
// table over them, so a new kind or property does not compile until each layer deals with it.
import type { Name } from "./names";
import type { Schema, Table, View } from "./schema";

/** The list of `Schema` that holds each kind. An object may need those of earlier kinds. */
export const TOP_LEVEL_LISTS = {
  schema: "schemas",
  extension: "extensions",
  server: "servers",
  type: "types",
  sequence: "sequences",
  function: "functions",
  table: "tables",
  view: "views",
} as const;

/** The list of `Table` that holds each kind. A view has some of them. */
export const MEMBER_LISTS = {
  field: "fields",
  index: "indexes",
  constraint: "constraints",
  trigger: "triggers",
} as const;

/** Each kind's list, which is also its plural. */
export const LISTS = { ...TOP_LEVEL_LISTS, ...MEMBER_LISTS } as const;

export type TopLevelKind = keyof typeof TOP_LEVEL_LISTS;
export type MemberKind = keyof typeof MEMBER_LISTS;
export type ObjectKind = TopLevelKind | MemberKind;
export type MemberList = (typeof MEMBER_LISTS)[MemberKind];

export const TOP_LEVEL_KINDS = Object.keys(TOP_LEVEL_LISTS) as readonly TopLevelKind[];
export const MEMBER_KINDS = Object.keys(MEMBER_LISTS) as readonly MemberKind[];
export const OBJECT_KINDS: readonly ObjectKind[] = [...TOP_LEVEL_KINDS, ...MEMBER_KINDS];

/** The type of each kind's objects. */
export type Definitions = {
  readonly [Kind in ObjectKind]: Kind extends MemberKind
    ? Table[(typeof MEMBER_LISTS)[Kind]][number]
    : NonNullable<ReturnType<Schema[(typeof TOP_LEVEL_LISTS)[Kind & TopLevelKind]]["get"]>>;
};

/** The properties of a type, or of all variants of a union. */
export type PropertyOf<Definition> = Definition extends unknown ? keyof Definition : never;

export type Relation = Table | View;

/** `PropertyOf`, without the lists of members. */
export type OwnPropertyOf<Definition> = Definition extends Relation
  ? Exclude<keyof Definition, MemberList>
  : keyof Definition;

export function isMemberKind(kind: string): kind is MemberKind {
  return Object.hasOwn(MEMBER_LISTS, kind);
}

export function isRelationKind(kind: string): kind is "table" | "view" {
  return kind === "table" || kind === "view";
}

export function objectsOf<Kind extends TopLevelKind>(
  schema: Schema,
  kind: Kind,
): ReadonlyMap<Name, Definitions[Kind]> {
  return schema[TOP_LEVEL_LISTS[kind]] as ReadonlyMap<Name, Definitions[Kind]>;
}

/** The schema that has these objects of each kind. Of two with one name, the later counts. */
export function schemaWith(
  objects: <Kind extends TopLevelKind>(kind: Kind) => readonly Definitions[Kind][],
): Schema {
  const lists = TOP_LEVEL_KINDS.map((kind) => [
    TOP_LEVEL_LISTS[kind],
    new Map(objects(kind).map((object) => [object.name, object])),
  ]);
  return Object.fromEntries(lists);
}

export function membersOf<Kind extends MemberKind>(
  relation: Partial<Pick<Table, MemberList>> | undefined,
  kind: Kind,
): readonly Definitions[Kind][] {
  return (relation?.[MEMBER_LISTS[kind]] ?? []) as readonly Definitions[Kind][];
}

/** The relation with each of its lists of members replaced. It gains no list that it lacks. */
export function withMembers<Owner extends Relation>(
  relation: Owner,
  replace: <Kind extends MemberKind>(
    kind: Kind,
    members: readonly Definitions[Kind][],
  ) => readonly Definitions[Kind][],
): Owner {
  const lists: Partial<Record<MemberList, unknown>> = {};
  for (const kind of MEMBER_KINDS) {
    const list = MEMBER_LISTS[kind];
    if (list in relation) lists[list] = replace(kind, membersOf(relation, kind));
  }
  return { ...relation, ...lists };
}

export function relationOf(schema: Schema, name: Name): Relation | undefined {
  return schema.tables.get(name) ?? schema.views.get(name);
}

/** PostgreSQL's word for a kind. */
export function nounOf(kind: ObjectKind): string {
  return kind === "field" ? "column" : kind;
}
