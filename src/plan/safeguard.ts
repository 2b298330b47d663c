// A plan is written without a database, so what depends on the real catalog is a DO block in it.
import { quoteBody, quoteText } from "../schema/sql-quote";
import { statement } from "./objects/database-object";
import type { LatentHazard, Statement } from "./statement";

/** A DO block. Its first line is a comment with its purpose, which a folded preview shows alone. */
export function safeguard(
  purpose: string,
  body: string,
  rest: Partial<Omit<Statement, "sql">> = {},
): Statement {
  return statement(
    `DO ${quoteBody(` -- ${purpose.replace(/[\r\n]/g, " ")}\n${indented(body)}\n`)}`,
    rest,
  );
}

/** A safeguard's purpose, or undefined for any other statement. */
export function purposeOf(sql: string): string | undefined {
  return /^DO \$\w*\$ -- (.*)/.exec(sql)?.[1];
}

/** A line break inside quotes is a part of a name or a text, and gets no spaces. */
export function indented(sql: string, depth = 1): string {
  const spaces = "  ".repeat(depth);
  return (
    spaces + sql.replace(/'[^']*'|"[^"]*"|\n/g, (part) => (part === "\n" ? part + spaces : part))
  );
}

/** The runner turns this setting on while it builds a database from the start of its history. */
export const NEW_DATABASE = "tablewright.new_database";

/** A safeguard that fails on the first `name` that the query gives. `%` in the message is that name. */
export function stopAtFirst(
  purpose: string,
  query: string,
  { message, wayOut }: Readonly<Record<"message" | "wayOut", string>>,
  latentHazards: readonly LatentHazard[],
): Statement {
  const body = `DECLARE
  first text := (
${indented(query, 2)}
    ORDER BY name LIMIT 1);
BEGIN
  IF first IS NOT NULL THEN
    RAISE EXCEPTION ${quoteText(message)}, first
      USING HINT = ${quoteText(wayOut)};
  END IF;
END`;
  return safeguard(purpose, body, { latentHazards });
}

export function arraySql(texts: readonly string[], type: string): string {
  return `ARRAY[${texts.map(quoteText).join(", ")}]::${type}[]`;
}

/** Whether a table, or any partition of it, has had rows. Unlike a query it needs no privilege. */
export function hasPagesSql(table: string): string {
  return `(SELECT coalesce(sum(pg_relation_size(relid)), pg_relation_size(${table})) > 0 FROM pg_partition_tree(${table}))`;
}
