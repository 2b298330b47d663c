/** What the embedded database's process tells its parent. Both send the protocol's bytes bare. */
export type Report =
  | { readonly kind: "waiting"; readonly message: string }
  | { readonly kind: "ready" }
  | { readonly kind: "failed"; readonly busy: boolean; readonly message: string };
