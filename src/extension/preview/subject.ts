import type { Direction } from "../../database/migration";

type Content =
  /** The changes of the models that have no migration yet. */
  | { readonly kind: "changes" }
  | { readonly kind: "pending" }
  | { readonly kind: "migration"; readonly path: string; readonly direction: Direction };

/** What a preview shows. Without `withSafeguards`, each safeguard is folded to one line. */
export type PreviewSubject = Content & { readonly withSafeguards?: true };
