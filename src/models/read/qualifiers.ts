import type { Problem } from "../../edn/node";
import type { MemberKind } from "../../schema/kinds";
import { type Name, splitName } from "../../schema/names";
import { keyword } from "../check/unknown-name";
import { usesIn } from "../source-map/uses";
import { error } from "../problems";
import type { DeclarationParts } from "./declaration-parts";

/** `:book/price` reads as `:price`, which is right only in `:book` itself. */
export function checkQualifiers(
  kind: MemberKind,
  model: Name,
  parts: DeclarationParts,
  problems: Problem[],
): void {
  const address = { kind, model, name: parts.nameNode.name };
  for (const use of usesIn({ ...parts, address, form: parts.nameNode })) {
    if (!use.isQualifier || use.name === model || use.name === splitName(model).local) continue;
    const message = `An expression can use only the fields of its own model, ${keyword(model)}. For a rule across tables, use a foreign key or a trigger.`;
    problems.push(error(use, "bad-expression", message));
  }
}
