import type { KeywordNode, Node } from "../../edn/node";
import { DECLARATIONS, type DeclarationKind } from "../language/language";

export interface DeclarationParts {
  readonly nameNode: KeywordNode;
  readonly second?: Node;
  readonly options?: Node;
  /** The first surplus item, after those that the form allows. */
  readonly extra?: Node;
}

/** Takes `[name kind options]` apart, however much of it is left out. It needs only the name. */
export function partsOfDeclaration(
  kind: DeclarationKind,
  form: Node,
): DeclarationParts | undefined {
  const hasSecond = DECLARATIONS[kind].second !== undefined;
  if (form.kind === "keyword" && !hasSecond) return { nameNode: form };
  if (form.kind !== "vector") return undefined;
  const { items } = form;
  const nameNode = items[0];
  if (nameNode?.kind !== "keyword") return undefined;
  const second = hasSecond && items[1]?.kind !== "map" ? items[1] : undefined;
  const rest = second ? 2 : 1;
  return { nameNode, second, options: items[rest], extra: items[rest + 1] };
}

/** Takes `:trait` or `[:trait options]` apart. */
export function partsOfTrait(form: Node): DeclarationParts | undefined {
  return partsOfDeclaration("extension", form);
}
