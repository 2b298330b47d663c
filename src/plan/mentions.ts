// What raw SQL depends on, as ids. Doubtful mentions count too, which at worst rebuilds an object
// that holds no data.
import type { Name } from "../schema/names";
import { memoize } from "../schema/memoize";
import type { Table } from "../schema/schema";
import { isWritten, type Mention, type MentionTarget } from "../schema/sql-names/mention";
import { resolveSql, type SqlRole } from "../schema/sql-names/resolve";
import { schemaNames } from "../schema/sql-names/schema-names";
import { quoteName } from "../schema/sql-quote";
import { isToken, sqlTokens } from "../schema/sql-tokens";
import type { Id } from "./identity";
import type { Side } from "./side";

const namesOf = memoize((side: Side) => schemaNames(side.schema));

/** Ids are sorted, and hashed into temporary names, so another prefix would change the SQL. */
export function ownedSequenceId(column: Id): Id {
  return `counter of ${column}`;
}

function mentionsIn(side: Side, sql: string, role: SqlRole): readonly Mention[] {
  return resolveSql(namesOf(side), sql, role).mentions;
}

function idOf(side: Side, target: MentionTarget): Id {
  if (!("table" in target)) return side.of(target.kind, target.name);
  const column = side.column(side.schema.tables.get(target.table) as Table, target.name);
  return target.kind === "owned-sequence" ? ownedSequenceId(column) : column;
}

function idsOf(side: Side, mentions: readonly Mention[], ...kinds: MentionTarget["kind"][]): Id[] {
  const ids = mentions.flatMap(({ of: { target } }) =>
    target && kinds.includes(target.kind) ? idOf(side, target) : [],
  );
  return [...new Set(ids)].sort();
}

/** The types, functions and sequences in an expression or query. */
export function objectsMentioned(side: Side, sql: string): Id[] {
  const { types, functions } = side.schema;
  if (types.size + functions.size === 0 && !/'|\b(from|table)\b/i.test(sql)) return [];
  const mentions = mentionsIn(side, sql, { role: "query" });
  return idsOf(side, mentions, "type", "function", "sequence", "owned-sequence");
}

/** The columns of `table` that an expression about one of its rows names. */
export function columnsMentioned(side: Side, table: Table, sql: string): Id[] {
  const ids = mentionsIn(side, sql, { role: "expression", table })
    .filter(isWritten)
    .flatMap(({ of: { target } }) =>
      target?.kind === "field" && target.table === table.name
        ? side.column(table, target.name)
        : [],
    );
  return [...new Set(ids)].sort();
}

/** The expression, with each column of `table` replaced by what `sqlOf` returns. */
export function replaceColumns(
  side: Side,
  table: Table,
  sql: string,
  sqlOf: (field: Name) => string,
): string {
  const spans = new Map(
    mentionsIn(side, sql, { role: "expression", table }).flatMap(({ of, start, end, form }) => {
      const field = of.target?.kind === "field" && of.target.table === table.name && of.target.name;
      const text = field && form === "name" ? sqlOf(field) : undefined;
      return text === undefined || text === quoteName(of.path.name)
        ? []
        : [[start, { end, text }] as const];
    }),
  );
  return [...spans]
    .sort(([left], [right]) => right - left)
    .reduce(
      (result, [start, { end, text }]) => result.slice(0, start) + text + result.slice(end),
      sql,
    );
}

/** The tables and views whose row types a function's signature may use. */
export function rowTypesMentioned(side: Side, sql: string): Id[] {
  return idsOf(side, mentionsIn(side, sql, { role: "signature" }), "table", "view");
}

export interface QueryUse {
  readonly relations: readonly Id[];
  readonly columns: readonly Id[];
  /** A query with GROUP BY may depend on a primary key for the other columns of its table. */
  readonly groups: boolean;
  /** Changes when the same text would come to mean other columns. */
  readonly definition: string;
}

/** `sql` may also be an expression with subqueries, or the body of a function in any language. */
export function queryUse(side: Side, sql: string): QueryUse {
  // A standard body's parameters may be rows, whose columns it then depends on.
  const routines = [...side.schema.functions.values()].filter(({ body }) => body === sql);
  const mentions = [
    ...mentionsIn(side, sql, { role: "query" }),
    ...routines.flatMap((routine) => mentionsIn(side, sql, { role: "body", routine })),
  ];
  const relations = idsOf(side, mentions, "table", "view");
  const columns = new Map(
    mentions.flatMap(({ of: { target, path } }) =>
      target?.kind === "field" ? [[idOf(side, target), path.name] as const] : [],
    ),
  );
  return {
    relations,
    columns: [...columns.keys()],
    groups: sqlTokens(sql).some((token) => isToken(token, "group")),
    definition: [...relations, ...[...columns].map(([id, name]) => `${id}=${name}`).sort()].join(),
  };
}
