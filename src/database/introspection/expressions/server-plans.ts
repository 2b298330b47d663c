// Lets the server say what SQL means, without running it or creating anything: two spellings of
// one expression or query get the same plan.
import { quoteName } from "../../../schema/sql-quote";
import { isNameToken, sqlTokens } from "../../../schema/sql-tokens";
import type { Session } from "../../connection/session";
import { QueryError } from "../../errors";

/** The types of a relation's columns as SQL, by their exact names. */
export type ColumnTypes = ReadonlyMap<string, { readonly typeSql: string }>;

/** A block, so that any number of queries take one round trip, and each can fail on its own. */
const EXPLAIN_EACH = `do $$
declare
  query text;
  plan json;
  plans json[] := '{}';
begin
  for query in select json_array_elements_text(current_setting('tablewright.queries')::json) loop
    begin
      execute 'explain (verbose, costs off, format json) ' || query into plan;
      plans := array_append(plans, plan -> 0 -> 'Plan');
    exception when others then
      plans := array_append(plans, 'null'::json);
    end;
  end loop;
  perform set_config('tablewright.plans', to_json(plans)::text, true);
end $$`;

/**
 * The plan of each query as text, leaving out those that the server refuses. Each must be a single
 * statement. Call it inside a read-only transaction.
 */
export async function plansOf(
  session: Session,
  queries: Iterable<string>,
): Promise<Map<string, string>> {
  const distinct = [...new Set(queries)];
  if (distinct.length === 0) return new Map();
  await session.query("savepoint plans");
  let plans: readonly unknown[] = [];
  try {
    await session.query(
      "select set_config('tablewright.queries', $1, true) is null, set_config('jit', 'off', true)",
      [JSON.stringify(distinct)],
    );
    const [, rows] = await session.batch([
      EXPLAIN_EACH,
      "select current_setting('tablewright.plans') as plans",
    ]);
    plans = JSON.parse(String(rows?.[0]?.plans));
  } catch (error) {
    // PL/pgSQL is missing or forbidden, so no query has a plan.
    if (!(error instanceof QueryError) || !error.reason.code.startsWith("42")) throw error;
  }
  await session.query("rollback to savepoint plans");
  return new Map(
    distinct.flatMap((query, index) => (plans[index] ? [[query, planText(plans[index])]] : [])),
  );
}

/** Numbers the aliases as they appear, since PostgreSQL invents some when it writes a view back. */
function planText(plan: unknown): string {
  const aliases = new Map<string, string>();
  JSON.stringify(plan, (key, value: unknown) => {
    if (key === "Alias" && !aliases.has(String(value)))
      aliases.set(String(value), `#${aliases.size}`);
    return value;
  });
  const renamed = (sql: string): string[] =>
    sqlTokens(sql).map((token, index, tokens) => {
      const isAlias = isNameToken(token) && tokens[index + 1]?.value === ".";
      return (isAlias && aliases.get(token.value)) || sql.slice(token.start, token.end);
    });
  return JSON.stringify(plan, (key, value: unknown) => {
    if (key === "Alias") return aliases.get(String(value));
    return typeof value === "string" ? renamed(value).join(" ") : value;
  });
}

/** Rows with these columns, which any role may read. */
export function standIn(alias: string, columns: ColumnTypes): string {
  const list = [...columns].map(([name, { typeSql }]) => `${quoteName(name)} ${typeSql}`);
  return `pg_catalog.jsonb_to_record('{}') AS ${alias} (${list.join(", ") || "nothing integer"})`;
}

export interface ExpressionContext {
  readonly columns?: ColumnTypes;
  /** It is a trigger's condition, with the rows `new` and `old`. */
  readonly rows?: true;
  /** The type that its value is assigned to, without sizes: a cast to those would cut it. */
  readonly assignedTo?: string;
}

/** A query for each expression, such that their plans are equal if the expressions mean the same. */
export function expressionQueries(
  expressions: readonly string[],
  context: ExpressionContext,
): string[] {
  const words = new Set(expressions.flatMap(sqlTokens).map((token) => token.value));
  const used = new Map([...(context.columns ?? [])].filter(([name]) => words.has(name)));
  const from = (context.rows ? ["new", "old"] : ["source"]).map((alias) => standIn(alias, used));
  return expressions.map((sql) => {
    const value = context.assignedTo ? `CAST((${sql}\n) AS ${context.assignedTo})` : `(${sql}\n)`;
    return `SELECT ${value} FROM ${from.join(", ")}`;
  });
}
