import { eachToken } from "./sql-tokens";

/**
 * Automigrate sends SQL through JDBC, where an operator's `?` is written `??`. Strings, quoted names
 * and comments stay as they are, and spaces keep every other token at its offset.
 */
export function withoutJdbcEscapes(sql: string): string {
  if (!sql.includes("??")) return sql;
  let result = "";
  let previous = "";
  for (const { kind, value, start } of eachToken(sql)) {
    // `OPERATOR(public.??)` is the way to name an operator that is really called so.
    if (kind === "symbol" && value.includes("??") && previous !== ".") {
      result += sql.slice(result.length, start) + value.replaceAll("??", "?").padEnd(value.length);
    }
    previous = value;
  }
  return result + sql.slice(result.length);
}

/** Whether SQL defines an operator with `??` in its name, which JDBC could not have sent. */
export function definesDoubledOperator(sql: string): boolean {
  return /\bcreate\s+operator\s[^(]*\?\?/i.test(sql);
}
