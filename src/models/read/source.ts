// What the text says, before anything is expanded. It holds no positions, so it outlives an edit
// elsewhere in the file.
import type { ColumnType } from "../../schema/column-type";
import type { ChoicesHint, FieldHint, Rename } from "../../schema/hints";
import type { Name } from "../../schema/names";
import type { Field, Table, UserType, View } from "../../schema/schema";

/** A placeholder for a missing or wrong type, so that the field can still be referred to. */
export const UNKNOWN_TYPE: ColumnType = { kind: "raw", sql: "?" };

export function isUnknownType(type: ColumnType): boolean {
  return type.kind === "raw" && type.sql === "?";
}

/** What declarations say beside their definitions. */
export interface Notes {
  readonly renames: Rename[];
  readonly fieldHints: FieldHint[];
  readonly choicesHints: ChoicesHint[];
  /** The fields with `:index true`. */
  readonly indexed: FieldAddress[];
  /** The fields that take their type from their foreign key. */
  readonly untyped: FieldAddress[];
  /** The keys of declarations that are too broken to be in the schema. Using one is no mistake. */
  readonly unread: string[];
}

export interface FieldAddress {
  readonly table: Name;
  readonly field: Name;
}

export function emptyNotes(): Notes {
  return { renames: [], fieldHints: [], choicesHints: [], indexed: [], untyped: [], unread: [] };
}

export interface TraitUse {
  readonly name: string;
  /** Its position in `:traits`. */
  readonly index: number;
  readonly options: TraitOptions;
}

/** The options of all traits. Each has those that the language's table requires of it. */
export interface TraitOptions {
  readonly by?: Name;
  readonly with?: Name;
  readonly fields?: readonly Name[];
  readonly language?: string;
  readonly index?: readonly string[];
  /** The fields that `:translatable` declares. */
  readonly declared?: readonly Field[];
}

export interface ModelSource {
  readonly name: Name;
  readonly table?: Table;
  readonly view?: View;
  readonly types: readonly UserType[];
  readonly traits: readonly TraitUse[];
  readonly extends?: Name;
  readonly notes: Notes;
}

export interface NamingRules {
  readonly plural?: true;
  readonly tableCase?: NameCase;
  readonly tablePrefix?: string;
  readonly fieldCase?: NameCase;
  readonly fieldPrefix?: string;
}

export type NameCase = "snake" | "camel" | "pascal" | "upper";
