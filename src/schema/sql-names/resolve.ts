// Finds what the names in SQL stand for, by PostgreSQL's rules of scope. It takes any text, and
// where it cannot tell, it gives a doubtful mention rather than none: the planner counts those as
// dependencies, and a rename leaves them alone.
import { type SqlPath, sqlPathOf } from "../names";
import type { Routine, Table, View } from "../schema";
import { isNameToken, sqlTokens } from "../sql-tokens";
import { readExpression } from "./expression";
import type { Reader } from "./grammar";
import type { Mention, Nameable } from "./mention";
import { nodesOf, splitAt } from "./nodes";
import { readQuery } from "./query";
import { isQuery } from "./query-start";
import { findObjects, noteObjects, RELATIONS, startReading } from "./reading";
import { readBody, readSignature } from "./routine";
import { rowOfModel } from "./rows";
import type { SchemaNames } from "./schema-names";
import { NO_SOURCES, type Scope } from "./scope";
import { readItems } from "./select";

export type SqlRole =
  /** A view's query. Any other text is read as well as it can be without knowing what it is. */
  | { readonly role: "query" }
  /** An expression over one row of a table or view, such as a check. */
  | { readonly role: "expression"; readonly table?: Table | View }
  | { readonly role: "body"; readonly routine?: Routine }
  /** Parameters, a return type, or a column's type. */
  | { readonly role: "signature" }
  /** A name alone, as `nextval` takes it. */
  | { readonly role: "relation" };

export interface Resolution {
  readonly mentions: readonly Mention[];
  /** The aliases and the names of WITH queries. */
  readonly localNames: ReadonlySet<string>;
  /** The relations that the text reads or writes, as written, even if the schema lacks them. */
  readonly relations: readonly SqlPath[];
}

/** `isOld` says that the text was written before the renames that `names` knows of. */
export function resolveSql(
  names: SchemaNames,
  sql: string,
  use: SqlRole,
  isOld = false,
): Resolution {
  const reading = readerOf(names, isOld);
  const nodes = nodesOf(sql);
  switch (use.role) {
    case "query": {
      const [query = [], ...more] = splitAt(nodes, ";").filter(({ length }) => length > 0);
      if (more.length > 0 || !isQuery(query)) readBody(reading, nodes);
      else readQuery(reading, NO_SOURCES, query, { keepsNames: true });
      break;
    }
    case "expression":
      readExpression(reading, use.table ? rowScope(reading, use.table) : NO_SOURCES, nodes);
      break;
    case "body":
      readBody(reading, nodes, use.routine);
      break;
    case "signature":
      readSignature(reading, nodes);
      break;
    case "relation":
      noteObjects(reading, sqlTokens(sql).filter(isNameToken), RELATIONS);
  }
  return reading;
}

/** A view's columns. One that a star takes from a table has that column's former name too. */
export function columnsOfView(names: SchemaNames, view: View): readonly Nameable[] {
  return rowOfModel(readerOf(names), view).columns;
}

function readerOf(names: SchemaNames, isOld = false): Reader {
  return { ...startReading(names, isOld), readQuery, readItems, readExpression };
}

function rowScope(reading: Reader, table: Table | View): Scope {
  const row = rowOfModel(reading, table);
  const path = sqlPathOf(table);
  const object = reading.names.objects
    .get(path.name)
    ?.find(({ target }) => target.kind === "table" && target.name === table.name);
  const paths = [path, ...(object?.former ? [object.former] : [])];
  const own = paths.map((one) => ({
    name: one.name,
    row,
    named: findObjects(reading, one, ["table"]),
  }));
  return { row, sources: [...own, { name: "new", row }, { name: "old", row }] };
}
