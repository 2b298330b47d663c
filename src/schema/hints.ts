import type { Expression } from "./expression";
import { type MemberKind, TOP_LEVEL_KINDS, type TopLevelKind } from "./kinds";
import type { Name } from "./names";

/** How one schema becomes the next. Everything but `from` uses the names after the change. */
export interface Hints {
  readonly renames: readonly Rename[];
  readonly fields: readonly FieldHint[];
  readonly choices: readonly ChoicesHint[];
}

export const NO_HINTS: Hints = { renames: [], fields: [], choices: [] };

/** Under another name, each of these is another object. */
const NOT_RENAMABLE = ["schema", "extension", "server"] as const;

/** The top-level kinds that a hint can rename. It can rename every kind of member. */
export type RenamableKind = Exclude<TopLevelKind, (typeof NOT_RENAMABLE)[number]>;

/** Tables and views come first, since a bare name most likely means one. */
export const RENAMABLE_KINDS = [...new Set(["table", "view", ...TOP_LEVEL_KINDS] as const)].filter(
  (kind): kind is RenamableKind => !NOT_RENAMABLE.some((other) => other === kind),
);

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
