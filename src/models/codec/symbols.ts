import type { Node } from "../../edn/node";
import { callName, isSymbolic, operatorNamed, OPERATORS } from "../language/operators";

/**
 * HoneySQL takes a symbol wherever it takes a keyword, as in `[> price 0]`. This turns those
 * symbols into keywords. A symbol that can only be a mistake, as in `[price > 0]`, stays.
 */
export function symbolsAsKeywords(node: Node): Node {
  if (node.kind !== "vector" && node.kind !== "list") return node;
  const [head, second] = node.items;
  const hasOperator =
    (head?.kind === "keyword" || head?.kind === "symbol") && operatorNamed(head.name);
  if (!hasOperator && second?.kind === "symbol" && isOperator(second.name)) return node;
  const items = node.items.map((item, index): Node => {
    if (item.kind !== "symbol") return symbolsAsKeywords(item);
    const isMistake = item.name.endsWith(":") || (index > 0 && isSymbolic(item.name));
    return isMistake ? item : { ...item, kind: "keyword" };
  });
  return { ...node, items };
}

function isOperator(name: string): boolean {
  return isSymbolic(name) || OPERATORS.some((one) => callName(one.name) === callName(name));
}
