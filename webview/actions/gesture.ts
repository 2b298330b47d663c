import { post } from "../host";
import type { HostMessage, ModelEdit } from "../protocol";
import { getState, setState } from "../state/store";

const waiting = new Map<number, (done: boolean) => void>();
let count = 0;

/** Asks for edits of the text, as one undo step. The cards follow once the text has changed. */
export function gesture(...edits: ModelEdit[]): Promise<boolean> {
  if (edits.length === 0) return Promise.resolve(true);
  const revision = getState().status?.revision ?? "";
  post({ type: "gesture", gesture: ++count, revision, edits });
  return new Promise((resolve) => waiting.set(count, resolve));
}

export function complain(text: string): void {
  setState({ toast: { text, isError: true } });
}

export function settleGesture(outcome: Extract<HostMessage, { type: "outcome" }>): void {
  if (outcome.refusal !== undefined) complain(outcome.refusal);
  else if (getState().toast?.isError) setState({ toast: undefined });
  waiting.get(outcome.gesture)?.(outcome.done);
  waiting.delete(outcome.gesture);
}
