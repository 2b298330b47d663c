// Expansion, checks and advice look at the schema, which has no positions. A finding names a
// declaration instead, and only findings are ever looked up in the text.
import type { Name } from "../schema/names";
import type { Address, Owner } from "./model-edit";

/** Points at a declaration's name. Each further key narrows it to a part of the declaration. */
export interface DeclarationPath {
  readonly owner: Owner;
  /** The second item of `[name kind options]`. */
  readonly second?: true;
  /** The value of this option. */
  readonly option?: string;
  /** The item at this position of that value. */
  readonly item?: number;
  /** The name of this declaration in there. */
  readonly declares?: Name;
  /** The use of this name in there. */
  readonly use?: { readonly kind: Address["kind"]; readonly name: Name };
  /** This keyword, string or number in there, as it prints. The last one, if there are several. */
  readonly atom?: string;
}

export interface Finding {
  readonly at: DeclarationPath;
  readonly code: string;
  readonly message: string;
  /** The replacement for the text at `at`, if there is exactly one right answer. */
  readonly changeTo?: string;
}

export function keyOf(owner: Owner): string {
  return "model" in owner
    ? `${owner.kind} ${owner.model} ${owner.name}`
    : `${owner.kind} ${owner.name}`;
}
