// The planner. A migration in either direction is the same five phases:
// take down what is in the way, rename, build, drop what was still needed, and then whatever
// runs outside the transaction.
import type { Hints } from "../schema/hints";
import type { Schema } from "../schema/schema";
import { backfillSteps, rowsOf } from "./backfills";
import { planBuild } from "./build";
import { type Change, changeOf } from "./change";
import { conversionSteps, convertedColumns } from "./conversions";
import { withHeldLocks } from "./held-locks";
import { objectsOf } from "./objects/all-objects";
import type { DatabaseObject } from "./objects/database-object";
import { problemsOf } from "./problems";
import { locateIn, planRenames, wantsNameOf } from "./renames";
import type { Plan } from "./statement";
import { inDropOrder, objectsToDrop } from "./take-down";

export function planMigration(before: Schema, after: Schema, hints: Hints): Plan {
  return plan(changeOf(before, after, hints, "forward"));
}

/** Takes the arguments of `planMigration`, and leads from `after` back to `before`. */
export function planRevert(before: Schema, after: Schema, hints: Hints): Plan {
  return plan(changeOf(before, after, hints, "backward"));
}

function plan(change: Change): Plan {
  const before = objectsOf(change, change.before);
  const after = objectsOf(change, change.after);
  const converted = convertedColumns(change);
  const backfills = backfillSteps(change);
  const disturbed = new Set([...converted.map(({ id }) => id), ...backfills.map(rowsOf)]);
  const dropped = objectsToDrop(before, after, disturbed);

  const isWanted = wantsNameOf(after.values());
  const going = [...before.values()].filter(({ id }) => dropped.has(id));
  const goesConcurrently = (object: DatabaseObject): boolean =>
    object.concurrently?.drop !== undefined &&
    !after.has(object.id) &&
    !isWanted(object) &&
    [...object.needs, ...(object.reads ?? [])].every(
      (id) => !dropped.has(id) && !disturbed.has(id),
    );
  // A hint may compute its values from a column or table that the same migration drops.
  const goesLast = ({ role }: DatabaseObject): boolean =>
    role === "support" || (role === "data" && change.computesValues);
  const last = going.filter(goesLast);
  const afterCommit = going.filter(goesConcurrently);
  const first = new Set(going.filter((object) => !goesLast(object) && !goesConcurrently(object)));

  const standing = [...before.values()].filter((object) => !first.has(object));
  const { locate, statements: renames } = planRenames(standing, after);
  const stays = converted.filter(({ id }) => !dropped.has(id));
  const dataSteps = [...conversionSteps(change, stays), ...backfills];
  const built = planBuild({ before, after, dropped, dataSteps, locate });

  const statements = [
    ...built.first,
    ...inDropOrder([...first]).flatMap((object) => object.drop(locateIn(before))),
    ...renames,
    ...built.main,
    ...inDropOrder(last).flatMap((object) => object.drop(locate)),
    ...built.afterCommit,
    ...afterCommit.flatMap((object) => object.concurrently?.drop?.(locate) ?? []),
  ];
  return { statements: withHeldLocks(change, statements), problems: problemsOf(change, stays) };
}
