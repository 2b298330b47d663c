// A table as the seeder sees it: its columns, and the rules that a row must meet.
import type { Expression } from "../../schema/expression";
import type { Name } from "../../schema/names";
import type { Table } from "../../schema/schema";
import type { ColumnShape } from "../../schema/table-shape";

/** A value as PostgreSQL's text. One that is `undefined` is not chosen yet, or is the default. */
export type Cell = string | null | undefined;
export type Row = Cell[];

export interface ColumnSequence {
  /** SQL that gives its sequence, if it has one. */
  readonly sequence?: string;
  readonly start: bigint;
  readonly step: bigint;
}

export interface SeedColumn extends ColumnShape {
  /** Its index in a `Row`. */
  readonly at: number;
  readonly ownedSequence?: ColumnSequence;
  /** How a generated column is computed. */
  readonly formula?: Expression;
}

export interface Check {
  readonly kind: "check";
  /** Its name in SQL, as PostgreSQL's errors give it. */
  readonly name: string;
  /** For messages, such as "the check book_price_check (price > 0)". */
  readonly label: string;
  /** With raw SQL read where that is possible, and in few kinds of operator: see `simplified`. */
  readonly condition: Expression;
  readonly columns: readonly SeedColumn[];
}

export interface Unique {
  readonly kind: "unique";
  readonly columns: readonly SeedColumn[];
  /** The key is computed from the columns, most often as `lower(email)`. */
  readonly ignoresCase: boolean;
  readonly nullsAreEqual: boolean;
  readonly where?: Expression;
}

/** A foreign key. */
export interface SeedLink {
  readonly kind: "link";
  readonly name: string;
  readonly columns: readonly SeedColumn[];
  readonly parent: Name;
  readonly parentFields: readonly Name[];
}

export interface SeedTable {
  readonly table: Table;
  /** Its name in SQL, unquoted. */
  readonly label: string;
  readonly columns: readonly SeedColumn[];
  readonly columnNamed: ReadonlyMap<Name, SeedColumn>;
  readonly checks: readonly Check[];
  readonly uniques: readonly Unique[];
  /** The widest first, since a narrower one may share its columns. */
  readonly links: readonly SeedLink[];
}
