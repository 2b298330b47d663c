// Types as SQL writes them: in casts, in signatures and in declarations.
import { words } from "../sql-quote";
import type { SqlToken } from "../sql-tokens";
import { inParentheses, isWord, isWordIn, type Nodes, pathAt } from "./nodes";

const UNITS = words("year month day hour minute second");

/** After `interval` or its literal, as in `day to second(3)`. */
export function endOfUnits(nodes: Nodes, start: number): number {
  if (!isWordIn(nodes[start], UNITS)) return start;
  const end = start + (isWord(nodes[start + 1], "to") ? 3 : 1);
  return inParentheses(nodes[end]) ? end + 1 : end;
}

/** The name of the type that starts here, and the index after all of it. */
export function typeAt(nodes: Nodes, start: number): { parts: SqlToken[]; next: number } {
  const { parts, next: afterName } = pathAt(nodes, start);
  let next = afterName;
  if (parts.length === 0) return { parts, next };
  if (isWord(nodes[start], "interval")) next = endOfUnits(nodes, next);
  if (isWord(nodes[start], "national")) next++;
  if (isWord(nodes[next], "precision", "varying")) next++;
  if (inParentheses(nodes[next])) next++;
  if (isWord(nodes[next], "with", "without") && isWord(nodes[next + 1], "time")) next += 3;
  if (isWord(nodes[next], "%") && isWord(nodes[next + 1], "type", "rowtype")) next += 2;
  if (isWord(nodes[next], "array")) next++;
  while (nodes[next]?.kind === "group" && nodes[next]?.value === "[") next++;
  return { parts, next };
}
