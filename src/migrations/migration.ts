import type { Hints } from "../schema/hints";
import type { Schema } from "../schema/schema";

/** What one generated migration does: the planner needs nothing else. */
export interface Transition {
  readonly before: Schema;
  readonly after: Schema;
  readonly hints: Hints;
}
