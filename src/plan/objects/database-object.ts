import type { SqlPath } from "../../schema/names";
import type { Id } from "../identity";
import type { Statement, Subject } from "../statement";

/** The kinds of step, in the order in which they are built unless a dependency says otherwise. */
export const BUILD_ORDER = [
  "schema",
  "extension",
  "server",
  "type",
  "sequence",
  "function",
  "domain-rule",
  "table",
  "column",
  "conversion",
  "backfill",
  "clearing",
  "generated-column",
  "not-null",
  "owned-sequence",
  "default",
  "check",
  "parent",
  "key",
  "index",
  "foreign-key",
  "view",
  "trigger",
  "comment",
] as const;

/** The step that drops the columns and tables that hints were still reading. */
export const CLEARING: Id = "clearing";

export interface GraphNode {
  readonly kind: (typeof BUILD_ORDER)[number];
  readonly id: Id;
  /** Other ids by which it can be needed. Several objects may provide the same one. */
  readonly provides?: readonly Id[];
  /** What it cannot exist without. */
  readonly needs: readonly Id[];
  /** What it depends on by type: if one of these is converted, it is rebuilt. */
  readonly reads?: readonly Id[];
  /** What is built before it. This affects only the order. */
  readonly follows?: readonly Id[];
}

/** The words for an object after ALTER and COMMENT ON. */
export type Label =
  | "SCHEMA"
  | "SERVER"
  | "TYPE"
  | "DOMAIN"
  | "SEQUENCE"
  | "FUNCTION"
  | "PROCEDURE"
  | "TABLE"
  | "FOREIGN TABLE"
  | "VIEW"
  | "MATERIALIZED VIEW"
  | "COLUMN"
  | "INDEX"
  | "CONSTRAINT"
  | "TRIGGER";

/** An object's name in the catalog, and what is needed to rename it. */
export interface CatalogName {
  readonly label: Label;
  readonly path: SqlPath;
  /** The first three span a schema, and the others a parent. `own` holds only objects of its label. */
  readonly namespaces: readonly ("relation" | "type" | "function" | "member" | "own")[];
  /** The argument list of a function. */
  readonly signature?: string;
  /** The table, view or domain that it belongs to, and changes schema with. */
  readonly parent?: { readonly id: Id; readonly label: string; readonly name?: string };
  readonly subject?: Subject;
  /** SQL that renames the object's copies in partitions, which keep their old name otherwise. */
  readonly renameCopies?: (parent: string, from: string, to: string) => string;
  /** Whether code that uses the old name breaks. */
  readonly isQueried?: true;
}

/** Where an object is at this point of the migration. */
export type Locate = (id: Id) => SqlPath;

export interface Build {
  readonly locate: Locate;
  /** Whether the migration creates this object, or creates it again. */
  readonly creates: (id: Id) => boolean;
  /** Whether the object is dropped only to allow another change, and is recreated as it was. */
  readonly restores: (id: Id) => boolean;
  /** Claims a part for the caller to create inline. False if it exists or is not ready yet. */
  readonly include: (id: Id) => boolean;
  /** Claims parts that can only be created inline. */
  readonly includeAll: (ids: readonly Id[]) => void;
  /** Returns the statement the first time it is asked for, and nothing after that. */
  readonly once: (sql: string) => Statement[];
}

/** One physical object in a database. This is all that the planner knows about any kind. */
export interface DatabaseObject extends GraphNode {
  /** Dropping the owner drops it too. */
  readonly owner?: Id;
  readonly catalogName?: CatalogName;
  /** What cannot be altered in place: where it differs, the object is rebuilt. */
  readonly definition?: string;
  /** Overrides the comparison of definitions. */
  readonly canAlter?: (before: DatabaseObject) => boolean;
  /**
   * `data` holds rows or values, and `support` is what data may depend on, such as a type. Neither
   * is ever rebuilt to allow another change. Any object without a role can be.
   */
  readonly role?: "data" | "support";
  /** Its clause in CREATE TABLE. Clauses with the same `merges` would be merged into one there. */
  readonly inline?: { readonly sql: () => string; readonly merges?: string };
  /** The names of the options and attributes that the models set. Any other is carried over. */
  readonly options?: readonly string[];
  /** For a view, the columns that may have other names than before, by their old ones. */
  readonly renamedColumns?: () => Readonly<Record<string, string>>;
  /** For a unique index or key, the columns that it is about. */
  readonly uniqueColumns?: readonly Id[];
  /** Statements that create it outside the transaction, without blocking writes. */
  readonly concurrently?: (build: Build) => Statement[];
  /** For an index or key that can stay until after the commit, and be dropped then. */
  readonly dropIfExists?: (locate: Locate, concurrently: boolean) => Statement;
  /**
   * Replaces `drop` for an object that `create` can replace in place. With `isInTheWay`, it must
   * drop its dependencies on other objects until then.
   */
  readonly makeWay?: (isInTheWay: boolean) => Statement[];
  /** Whether `alter` replaces it, which resets the attributes that the models don't give. */
  readonly isReplaced?: (before: DatabaseObject) => boolean;
  readonly create: (build: Build) => Statement[];
  readonly alter?: (before: DatabaseObject, build: Build) => Statement[];
  readonly drop: (locate: Locate) => Statement[];
}

export function statement(sql: string, rest: Partial<Omit<Statement, "sql">> = {}): Statement {
  return { sql, hazards: [], ...rest };
}

/** Joins the clauses with spaces, leaving out empty ones. */
export function clauses(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}
