// The objects that can be renamed, addressed in one way whatever their kind.
import type { Rename } from "../schema/hints";
import type { Name, Named } from "../schema/names";
import type { Schema } from "../schema/schema";

const TOP_LEVEL = {
  table: "tables",
  view: "views",
  type: "types",
  sequence: "sequences",
  function: "functions",
} as const;

const MEMBERS = {
  field: "fields",
  index: "indexes",
  constraint: "constraints",
  trigger: "triggers",
} as const;

type TopLevelKind = keyof typeof TOP_LEVEL;
type MemberKind = keyof typeof MEMBERS;
type Members = { readonly [List in (typeof MEMBERS)[MemberKind]]?: readonly Named[] };

export const TOP_LEVEL_KINDS = Object.keys(TOP_LEVEL) as readonly TopLevelKind[];
export const MEMBER_KINDS = Object.keys(MEMBERS) as readonly MemberKind[];

export type ObjectRef =
  | { readonly kind: TopLevelKind; readonly name: Name }
  | { readonly kind: MemberKind; readonly table: Name; readonly name: Name };

export function exists(schema: Schema, ref: ObjectRef): boolean {
  if (!("table" in ref)) return schema[TOP_LEVEL[ref.kind]].has(ref.name);
  return membersOf(schema, ref.table, ref.kind).some(({ name }) => name === ref.name);
}

export function refsIn(schema: Schema): ObjectRef[] {
  const topLevel = TOP_LEVEL_KINDS.flatMap((kind) =>
    [...schema[TOP_LEVEL[kind]].keys()].map((name) => ({ kind, name })),
  );
  const members = [...schema.tables.keys(), ...schema.views.keys()].flatMap((table) =>
    MEMBER_KINDS.flatMap((kind) =>
      membersOf(schema, table, kind).map(({ name }) => ({ kind, table, name })),
    ),
  );
  return [...topLevel, ...members];
}

export function describeRef(ref: ObjectRef): string {
  const kind = ref.kind === "field" ? "column" : ref.kind;
  return "table" in ref ? `${kind} ${ref.table}.${ref.name}` : `${kind} ${ref.name}`;
}

/** The rename that gives the object `from` this place. */
export function renameTo({ name: to, ...place }: ObjectRef, from: Name): Rename {
  return { ...place, from, to };
}

export function renamesModel({ kind }: Rename): boolean {
  return kind === "table" || kind === "view";
}

function membersOf(schema: Schema, table: Name, kind: MemberKind): readonly Named[] {
  const owner: Members | undefined = schema.tables.get(table) ?? schema.views.get(table);
  return owner?.[MEMBERS[kind]] ?? [];
}
