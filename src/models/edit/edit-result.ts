import type { TextEdit } from "../../edn/node";

export type EditResult =
  /** `edits` are sorted and refer to the text before them. There are none if nothing changes. */
  | { readonly kind: "edited"; readonly edits: readonly TextEdit[]; readonly text: string }
  /** `reason` is for the user: the cause, then the way out. */
  | { readonly kind: "refused"; readonly reason: string };

/** Ends an edit from however deep. It never leaves this folder: see `orRefusal`. */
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
