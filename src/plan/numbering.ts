import type { Change } from "./change";
import type { Id } from "./identity";
import { ownedSequenceId } from "./mentions";

/**
 * What a step that computes values from these columns must follow: a new serial or identity
 * column may hold mere placeholders until its counter numbers the rows.
 */
export function numberingOf(change: Change, columns: readonly Id[]): Id[] {
  return columns
    .filter((id) => !change.before.columns.has(id) && !change.hintOf(id)?.backfill)
    .map(ownedSequenceId);
}
