import type { Span, TextEdit } from "../../edn/node";
import type { HostCommand, HostMessage } from "../protocol";

/** The models file as the editor has it. */
export interface DocumentState {
  readonly text: string;
  readonly version: number;
  readonly dirty: boolean;
  readonly readOnly: boolean;
}

/** What a session needs from the editor, which runs on another thread. */
export interface Editor {
  readonly post: (message: HostMessage) => unknown;
  /** For a failure in work that no call is waiting for. */
  readonly fail: (error: unknown) => unknown;
  /** Fails if the document is no longer at that version. */
  readonly applyEdits: (version: number, edits: readonly TextEdit[]) => Promise<boolean>;
  readonly confirm: (question: string, detail: string) => Promise<boolean>;
  readonly reveal: (span: Span) => unknown;
  readonly run: (command: HostCommand, layoutFile: string) => unknown;
  readonly saveImage: (format: "svg" | "png", content: string) => unknown;
}
