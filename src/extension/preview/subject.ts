import type { Direction } from "../../database/migration";

/** What a preview shows. */
export type PreviewSubject =
  /** The changes of the models that have no migration yet. */
  | { readonly kind: "changes" }
  | { readonly kind: "pending" }
  | { readonly kind: "migration"; readonly path: string; readonly direction: Direction };
