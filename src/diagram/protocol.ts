// Every message between the extension and the webview. The webview starts with `ready`.
import * as v from "valibot";
import type { Address, ModelEdit } from "../models/model-edit";
import type { Card, CardId } from "./cards";
import type { Form, TypeChoice } from "./form";
import { type Layout, layoutSchema } from "./layout";
import { modelEditSchema, ownerSchema } from "./model-edit-schema";

export type { Address, EdnText, ModelEdit, Owner } from "../models/model-edit";
export type { MemberKind } from "../schema/kinds";
export type * from "./cards";
export type * from "./form";
export type { Group, GroupColor, Layout } from "./layout";

/** What the cards show: the text, the schema as of a migration, or a database beside its history. */
export type Showing =
  | { readonly kind: "models" }
  | { readonly kind: "migration"; readonly index: number; readonly changes: readonly string[] }
  | { readonly kind: "comparison"; readonly title: string; readonly changes: readonly string[] };

export interface Status {
  /** Identifies the text that the cards come from. A gesture names the one that it was made on. */
  readonly revision: string;
  readonly showing: Showing;
  readonly readOnly: boolean;
  /** The text cannot be read, so the cards are the last good ones. */
  readonly broken: boolean;
  readonly problem?: { readonly message: string; readonly line: number; readonly count: number };
  /** The changes that no migration holds yet, in words. */
  readonly pending: readonly string[];
  readonly migrations: readonly string[];
  readonly historyProblem?: string;
}

export type HostMessage =
  | {
      readonly type: "patch";
      readonly changed: readonly Card[];
      readonly removed: readonly CardId[];
      readonly status: Status;
    }
  | { readonly type: "layout"; readonly layout: Layout }
  | { readonly type: "layout-problem"; readonly problem: string }
  | { readonly type: "types"; readonly types: readonly TypeChoice[] }
  | { readonly type: "form"; readonly form?: Form }
  | { readonly type: "cursor"; readonly card: CardId; readonly address: Address }
  /** Sent after the gesture's patch. Not `done` and without a `refusal` means cancelled. */
  | {
      readonly type: "outcome";
      readonly gesture: number;
      readonly done: boolean;
      readonly refusal?: string;
    };

const index = v.pipe(v.number(), v.integer(), v.minValue(0));

const webviewMessageSchema = v.variant("type", [
  v.object({ type: v.literal("ready") }),
  v.object({
    type: v.literal("gesture"),
    gesture: index,
    revision: v.string(),
    edits: v.pipe(v.array(modelEditSchema), v.nonEmpty()),
  }),
  v.object({ type: v.literal("save-layout"), layout: layoutSchema }),
  v.object({
    type: v.literal("inspect"),
    address: v.optional(v.union([ownerSchema, v.object({ kind: v.literal("database") })])),
  }),
  /** Without an address, the first problem. */
  v.object({ type: v.literal("reveal"), address: v.optional(ownerSchema) }),
  /** Without an index, the models as they are now. */
  v.object({ type: v.literal("show-migration"), index: v.optional(index) }),
  v.object({
    type: v.literal("run"),
    command: v.picklist(["generate", "preview", "migrate", "import", "open-layout"]),
  }),
  /** A PNG is in base64. */
  v.object({ type: v.literal("export"), format: v.picklist(["svg", "png"]), content: v.string() }),
]);

export type WebviewMessage = v.InferOutput<typeof webviewMessageSchema>;
export type HostCommand = Extract<WebviewMessage, { type: "run" }>["command"];

export interface Gesture {
  readonly revision: string;
  readonly edits: readonly ModelEdit[];
}

/** The message, or nothing if it is not one of the protocol's. */
export function readWebviewMessage(data: unknown): WebviewMessage | undefined {
  const result = v.safeParse(webviewMessageSchema, data);
  return result.success ? result.output : undefined;
}
