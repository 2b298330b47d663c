import type { Action } from "../../migrations/action";
import { describeAction } from "../../migrations/describe";
import { diff } from "../../migrations/diff";
import type { Transition } from "../../migrations/migration";
import { printActions } from "../../migrations/print-actions";
import { readActions } from "../../migrations/read-actions";
import { replay } from "../../migrations/replay";
import { NO_HINTS } from "../../schema/hints";
import type { Schema } from "../../schema/schema";
import { isError } from "../project-error";

interface Change {
  readonly before: Schema;
  readonly after: Schema;
  readonly actions: readonly Action[];
}

/**
 * The text of a migration, and what that text does when it is read back. So the SQL that is shown
 * is the SQL that will run, and a file that would not reach the schema is never written.
 */
export function migrationText(
  { before, after, actions }: Change,
  replaces: readonly string[] = [],
): { text: string; transition: Transition } {
  const text = printActions(actions, replaces);
  const read = readActions(text);
  const mistake = read.problems.find(isError);
  if (mistake) throw new Error(`The new migration could not be read back: ${mistake.message}`);
  const transition = replay(before, read.actions);
  const missed = diff(transition.after, after, NO_HINTS).map(describeAction);
  if (missed.length > 0) throw new Error(`The new migration would miss: ${missed.join(", ")}`);
  return { text, transition };
}
