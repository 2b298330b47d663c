import type { SessionOptions } from "../../database/connection/session";
import type { Direction, MigrationStep } from "../../database/migration";

/** A migration that is applied or reverted, as plain data. */
export interface DoneStep {
  readonly name: string;
  readonly number: number;
  readonly direction: Direction;
}

export type Progress =
  | ({ readonly kind: "started" | "finished" } & DoneStep)
  /** `notice` is what PostgreSQL says, as by `RAISE NOTICE`. */
  | { readonly kind: "waiting" | "warning" | "notice"; readonly message: string };

/** The cancel signal and the progress callback of every use case that connects. */
export interface Watching {
  readonly signal?: AbortSignal;
  readonly onProgress?: (event: Progress) => void;
}

export function doneStep({ migration: { name, number }, direction }: MigrationStep): DoneStep {
  return { name, number, direction };
}

export function sessionOptions({ signal, onProgress }: Watching): SessionOptions {
  return {
    signal,
    onWait: (message) => onProgress?.({ kind: "waiting", message }),
    onNotice: (message) => onProgress?.({ kind: "notice", message }),
  };
}
