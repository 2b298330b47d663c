import type { Expression } from "./expression";
import type { MemberKind, TopLevelKind } from "./kinds";
import type { Name } from "./names";

/** How one schema becomes the next. Everything but `from` uses the names after the change. */
export interface Hints {
  readonly renames: readonly Rename[];
  readonly fields: readonly FieldHint[];
  readonly choices: readonly ChoicesHint[];
}

export const NO_HINTS: Hints = { renames: [], fields: [], choices: [] };

/** The top-level kinds that a hint can rename. It can rename every kind of member. */
export const RENAMABLE_KINDS = [
  "table",
  "view",
  "type",
  "sequence",
  "function",
] as const satisfies readonly TopLevelKind[];

export type RenamableKind = (typeof RENAMABLE_KINDS)[number];

export function isRenamableKind(kind: string): kind is RenamableKind {
  return RENAMABLE_KINDS.some((other) => other === kind);
}

export type Rename =
  | { readonly kind: RenamableKind; readonly from: Name; readonly to: Name }
  | { readonly kind: MemberKind; readonly table: Name; readonly from: Name; readonly to: Name };

export interface FieldHint {
  readonly table: Name;
  readonly field: Name;
  readonly backfill?: Expression;
  readonly using?: Expression;
  readonly usingBack?: Expression;
  /** The zone of local times, in both directions. Files from before this key leave it out. */
  readonly timeZone?: string;
  /** The table whose rows this one keeps copies of. Converting its key converts the copies too. */
  readonly copyOf?: Name;
  readonly recreate?: true;
}

/** Enum values that are renamed, or merged into another: old value, then new. */
export interface ChoicesHint {
  readonly type: Name;
  readonly values: readonly (readonly [string, string])[];
}
