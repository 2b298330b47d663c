// The objects that can be renamed, addressed in one way whatever their kind.
import { type RenamableKind, RENAMABLE_KINDS, type Rename } from "../schema/hints";
import {
  isRelationKind,
  MEMBER_KINDS,
  type MemberKind,
  membersOf,
  nounOf,
  objectsOf,
  relationOf,
} from "../schema/kinds";
import type { Name } from "../schema/names";
import type { Schema } from "../schema/schema";

export type ObjectRef =
  | { readonly kind: RenamableKind; readonly name: Name }
  | { readonly kind: MemberKind; readonly table: Name; readonly name: Name };

export function exists(schema: Schema, ref: ObjectRef): boolean {
  if (!("table" in ref)) return objectsOf(schema, ref.kind).has(ref.name);
  return membersOf(relationOf(schema, ref.table), ref.kind).some(({ name }) => name === ref.name);
}

export function refsIn(schema: Schema): ObjectRef[] {
  const topLevel = RENAMABLE_KINDS.flatMap((kind) =>
    [...objectsOf(schema, kind).keys()].map((name) => ({ kind, name })),
  );
  const members = [...schema.tables.keys(), ...schema.views.keys()].flatMap((table) =>
    MEMBER_KINDS.flatMap((kind) =>
      membersOf(relationOf(schema, table), kind).map(({ name }) => ({ kind, table, name })),
    ),
  );
  return [...topLevel, ...members];
}

export function describeRef(ref: ObjectRef): string {
  const kind = nounOf(ref.kind);
  return "table" in ref ? `${kind} ${ref.table}.${ref.name}` : `${kind} ${ref.name}`;
}

/** The rename that gives the object `from` this name. */
export function renameTo({ name: to, ...ref }: ObjectRef, from: Name): Rename {
  return { ...ref, from, to };
}

export function renamesModel({ kind }: Rename): boolean {
  return isRelationKind(kind);
}
