import type { Node } from "../../edn/node";
import { callName, isSymbolic, operatorNamed, OPERATORS } from "../language/operators";

/**
 * HoneySQL takes a symbol wherever it takes a keyword, as in `[> price 0]`. This gives the form
 * with keywords at the symbols' places. What can only be a slip, such as `[price > 0]`, stays.
 */
export function symbolsAsKeywords(node: Node): Node {
  if (node.kind !== "vector" && node.kind !== "list") return node;
  const [head, second] = node.items;
  const hasOperator =
    (head?.kind === "keyword" || head?.kind === "symbol") && operatorNamed(head.name);
  if (!hasOperator && second?.kind === "symbol" && isOperator(second.name)) return node;
  const items = node.items.map((item, index): Node => {
    if (item.kind !== "symbol") return symbolsAsKeywords(item);
    const isSlip = item.name.endsWith(":") || (index > 0 && isSymbolic(item.name));
    return isSlip ? item : { ...item, kind: "keyword" };
  });
  const { kind, start, end, closed } = node;
  return { kind, start, end, closed, items };
}

function isOperator(name: string): boolean {
  return isSymbolic(name) || OPERATORS.some((one) => callName(one.name) === callName(name));
}
