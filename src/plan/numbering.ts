import type { Change } from "./change";
import type { Id } from "./identity";
import { ownedSequenceId } from "./mentions";

/**
 * The steps that must run before values are computed from these columns: a new serial or identity
 * column may hold placeholders until its sequence numbers the rows.
 */
export function numberingOf(change: Change, columns: readonly Id[]): Id[] {
  return columns
    .filter((id) => !change.before.columns.has(id) && !change.hintOf(id)?.backfill)
    .map(ownedSequenceId);
}
