// Whether two definitions mean the same, however they are spelled.
import { isSame } from "../schema/is-same";
import type { Definitions, ObjectKind } from "../schema/kinds";
import type { Field } from "../schema/schema";
import { PROPERTIES } from "./kind-table";
import { meaningOf } from "./property";

export function meansSame<Kind extends ObjectKind>(
  kind: Kind,
  left: Partial<Definitions[Kind]>,
  right: Partial<Definitions[Kind]>,
): boolean {
  const properties = PROPERTIES[kind as ObjectKind];
  return isSame(left, right) || isSame(meaningOf(properties, left), meaningOf(properties, right));
}

/** Whether two fields mean the same in one property. A field that is missing has none. */
export function agreeOn(key: keyof Field, left?: Field, right?: Field): boolean {
  return meansSame("field", { [key]: left?.[key] }, { [key]: right?.[key] });
}
