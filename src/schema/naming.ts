import { cutName, type Name, sqlNameOf, sqlPathOf } from "./names";
import type { Schema, Table } from "./schema";
import { quoteName, quotePath } from "./sql-quote";
import { normalizeSql, trimSql } from "./sql-tokens";
import { fieldOf } from "./table-parts";

/** How to write what a type or an expression refers to. */
export interface Naming {
  readonly column: (name: Name) => string;
  readonly type: (name: Name) => string;
  /** Undefined for a function that the models don't declare. */
  readonly function: (name: Name) => string | undefined;
  readonly raw: (sql: string) => string;
}

/** Names as they are in the database. Columns are those of `table`. */
export function sqlNaming(schema: Schema, table?: Table): Naming {
  return {
    column(name) {
      const field = table && fieldOf(schema, table, name);
      return quoteName(field ? sqlNameOf(field) : cutName(name));
    },
    type: (name) => quotePath(sqlPathOf(schema.types.get(name) ?? { name })),
    function(name) {
      const routine = schema.functions.get(name);
      return routine && quotePath(sqlPathOf(routine));
    },
    raw: trimSql,
  };
}

/** Names as they are in the models. Two things that mean the same give the same text. */
export const MODEL_NAMING: Naming = {
  column: quoteName,
  type: (name) => `type ${name}`,
  function: () => undefined,
  raw: normalizeSql,
};
