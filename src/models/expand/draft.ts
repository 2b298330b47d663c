import type { FieldHint, Rename } from "../../schema/hints";
import type { Name } from "../../schema/names";
import type { Routine, Schema, Table } from "../../schema/schema";
import type { Finding, DeclarationPath } from "../finding";
import type { Expansion, Mirror } from "../traits/trait";
import type { Namer } from "./naming";

/** The schema while it is being expanded. Its maps change; the objects in them never do. */
export interface SchemaDraft {
  /** Shares `tables` and `functions`. */
  readonly schema: Schema;
  readonly tables: Map<Name, Table>;
  readonly functions: Map<Name, Routine>;
  readonly namer: Namer;
  /** By the key of the object under its new name. */
  readonly renames: Map<string, Rename>;
  readonly fieldHints: FieldHint[];
  readonly mirrors: Mirror[];
  readonly findings: Finding[];
  readonly unread: ReadonlySet<string>;
  readonly origins: Origins;
}

/** Where the objects of the schema come from, when it is not from a declaration of their name. */
export interface Origins {
  /** For each model that `:extends` another, the table that it joins. */
  readonly joins: Map<Name, Name>;
  /** For each table, the other models that declare members of it. */
  readonly contributors: Map<Name, Name[]>;
  /** For the key of each derived object, the trait or shorthand that made it. */
  readonly derived: Map<string, DeclarationPath>;
  /** What each trait added, by `traitKey`. */
  readonly expansions: Map<string, Expansion>;
}

export function traitKey(model: Name, index: number): string {
  return `${model} ${index}`;
}

export function renameKey(kind: Rename["kind"], name: Name, table = ""): string {
  return `${kind} ${table} ${name}`;
}

/** An object's first rename wins, so the user's hints take precedence over derived ones. */
export function addRename({ renames }: SchemaDraft, rename: Rename): void {
  const key = renameKey(rename.kind, rename.to, "table" in rename ? rename.table : "");
  if (rename.from !== rename.to && !renames.has(key)) renames.set(key, rename);
}

export function addContributor({ origins }: SchemaDraft, table: Name, model: Name): void {
  origins.contributors.set(table, [...(origins.contributors.get(table) ?? []), model]);
}
