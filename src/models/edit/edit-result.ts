import type { TextEdit } from "../../edn/node";

export type EditResult =
  /** `edits` are sorted and refer to the text before them. There are none if nothing changes. */
  | { readonly kind: "edited"; readonly edits: readonly TextEdit[]; readonly text: string }
  /** `reason` is for the user: the cause, then how to fix it. */
  | { readonly kind: "refused"; readonly reason: string };

/** Aborts an edit from any depth. `orRefusal` catches it, so it never leaves this folder. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function orRefusal(edit: () => EditResult): EditResult {
  try {
    return edit();
  } catch (error) {
    if (error instanceof Refusal) return { kind: "refused", reason: error.message };
    throw error;
  }
}
