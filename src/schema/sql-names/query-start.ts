// Tells where a query starts, without reading it.
import { asName, inParentheses, isWord, type Nodes, pathAt } from "./nodes";

export const SET_OPERATIONS = ["union", "intersect", "except"];
export const ENDINGS = ["order", "limit", "offset", "fetch", "for"];

export function startsQuery(nodes: Nodes, at: number): boolean {
  const [node, next] = [nodes[at], nodes[at + 1]];
  if (node?.kind !== "word") return false;
  switch (node.value) {
    case "select":
      return true;
    case "perform":
    case "truncate":
      return (next !== undefined && next.kind !== "symbol") || isWord(next, "*");
    case "with":
      return isWord(next, "recursive") || bodyOfWithQuery(nodes, at + 1) !== undefined;
    case "values":
      return inParentheses(next) !== undefined;
    case "table":
      return asName(next) !== undefined || isWord(next, "only");
    case "refresh":
      return isWord(next, "materialized");
    case "insert":
    case "merge":
      return isWord(next, "into");
    case "delete":
      return isWord(next, "from");
    case "update": {
      const { parts, next: after } = pathAt(nodes, at + (isWord(next, "only") ? 2 : 1));
      return parts.length > 0 && nodes.slice(after, after + 4).some((one) => isWord(one, "set"));
    }
    default:
      return false;
  }
}

/** Whether what stands in parentheses is a query, and not an expression or a join. */
export function isQuery(nodes: Nodes): boolean {
  const first = inParentheses(nodes[0]);
  if (!first) return startsQuery(nodes, 0);
  return (nodes.length === 1 || isWord(nodes[1], ...SET_OPERATIONS, ...ENDINGS)) && isQuery(first);
}

/** The index of the query in `name (columns) AS MATERIALIZED (query)`. */
export function bodyOfWithQuery(nodes: Nodes, start: number): number | undefined {
  let at = start + (inParentheses(nodes[start + 1]) ? 2 : 1);
  if (!asName(nodes[start]) || !isWord(nodes[at++], "as")) return undefined;
  while (isWord(nodes[at], "not", "materialized")) at++;
  return inParentheses(nodes[at]) ? at : undefined;
}
