// PL/pgSQL that raises an error or a notice about what a plan finds in a database.
import { quoteText } from "../schema/sql-quote";

/** A message of text and of values that only the database knows. */
export function raise(
  level: "EXCEPTION" | "NOTICE",
  ...parts: readonly (string | { readonly sql: string })[]
): string {
  const format = parts.map((part) => (typeof part === "string" ? part.replaceAll("%", "%%") : "%"));
  const values = parts.flatMap((part) => (typeof part === "string" ? [] : part.sql));
  return `RAISE ${level} ${[quoteText(format.join("")), ...values].join(", ")};`;
}

/** The body of a safeguard that fails with the message if the query finds a row. */
export function stopIfAny(query: string, message: string): string {
  return `BEGIN
  IF EXISTS (${query}) THEN
    ${raise("EXCEPTION", message)}
  END IF;
END`;
}
