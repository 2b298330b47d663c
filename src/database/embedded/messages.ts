/** Status messages from the embedded database's process. Protocol bytes are sent unwrapped. */
export type Report =
  | { readonly kind: "waiting"; readonly message: string }
  | { readonly kind: "ready" }
  | { readonly kind: "failed"; readonly busy: boolean; readonly message: string };
