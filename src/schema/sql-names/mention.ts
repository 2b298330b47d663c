import type { Name, SqlPath } from "../names";

export type NameableKind = "table" | "view" | "type" | "sequence" | "function";

export type MentionTarget =
  | { readonly kind: NameableKind; readonly name: Name }
  /** An owned sequence is that of a serial or identity. `table` may have inherited the field. */
  | { readonly kind: "field" | "owned-sequence"; readonly table: Name; readonly name: Name };

/** Something that SQL can name. */
export interface Nameable {
  /** Absent for what the models do not declare, such as a column of a subquery or a variable. */
  readonly target?: MentionTarget;
  readonly path: SqlPath;
  /** What it was called before a rename. */
  readonly former?: SqlPath;
}

/** A place where SQL uses something. `start` and `end` are offsets in the SQL. */
export interface Mention {
  readonly of: Nameable;
  readonly start: number;
  readonly end: number;
  /**
   * A `path` may have a schema, a `name` has none, and `text` is a path in a string. `using` is a
   * name in a join's USING. The last two have no name written: `natural` is a column that NATURAL
   * compares, and `implied` one that a star or a whole row takes in.
   */
  readonly form: "path" | "name" | "text" | "using" | "natural" | "implied";
  /** The name may mean something else, or be a keyword. */
  readonly isDoubtful?: boolean;
  /** The SQL still uses the name from before a rename. */
  readonly isFormer?: boolean;
  /** If the mention names a column of the result: where its item in the select list ends. */
  readonly itemEnd?: number;
  /** If the mention is a whole item of a select list: the item's alias. */
  readonly label?: { readonly name: string; readonly end: number };
  /** For an unqualified column: the others in scope, and the table that could qualify it. */
  readonly bare?: { readonly rivals: () => readonly Nameable[]; readonly qualifier?: Nameable };
}

export function isWritten({ form }: Mention): boolean {
  return form !== "natural" && form !== "implied";
}

export function targetKey(target: MentionTarget): string {
  return `${target.kind} ${"table" in target ? target.table : ""} ${target.name}`;
}
