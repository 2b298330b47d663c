// Expansion, checks and advice look at the schema, which has no positions. They name a declaration,
// and only what they find is ever looked up in the text.
import type { Name } from "../schema/names";
import type { Address, Owner } from "./model-edit";

/** A declaration's name, or with more keys, an ever narrower part of it. */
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
  /** The text that should stand at the place instead, where there is one right answer. */
  readonly changeTo?: string;
}

export function keyOf(owner: Owner): string {
  return "model" in owner
    ? `${owner.kind} ${owner.model} ${owner.name}`
    : `${owner.kind} ${owner.name}`;
}
