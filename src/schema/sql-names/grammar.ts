// SQL's grammar is recursive: an operand may hold an expression, and that a query. A file calls the
// rules of the files that import it through `Reader`, so that imports go one way.
import type { SqlToken } from "../sql-tokens";
import type { Nodes } from "./nodes";
import type { Reading } from "./reading";
import type { Column, Row } from "./schema-names";
import type { Scope } from "./scope";

export interface Reader extends Reading {
  readonly readQuery: Rule<[options: QueryOptions], Row>;
  readonly readItems: Rule<[keepsNames: boolean], Row>;
  readonly readExpression: Rule<[], Value>;
}

type Rule<More extends unknown[], Result> = (
  reading: Reader,
  scope: Scope,
  nodes: Nodes,
  ...more: More
) => Result;

export interface QueryOptions {
  /** The result's column names matter, as in a view, so a rename must not change them. */
  readonly keepsNames: boolean;
  /** Called with the columns of a set operation's first branch, before the others are read. */
  readonly onColumns?: (row: Row) => void;
}

/** What a select list and a field selection need to know of an expression. */
export interface Value {
  /** The token that PostgreSQL would name its column after. */
  readonly name?: SqlToken;
  /** A cast to another type would replace that name. */
  readonly isNamedByType?: boolean;
  /** The column that `name` refers to. */
  readonly column?: Column;
  /** Its columns, if it is a row. */
  readonly row?: Row;
  /** The columns of the first operand, if there are several operands. */
  readonly firstRow?: Row;
  /** It ends in `.*`. */
  readonly isStar?: boolean;
  /** The alias after the expression, with or without AS. */
  readonly label?: SqlToken;
  /** The token, if the expression is only a string literal. */
  readonly literal?: SqlToken;
}
