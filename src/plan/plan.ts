// The planner. A migration in either direction is the same five phases:
// take down what is in the way, rename, build, drop the types and the like that nothing uses any
// more, and then whatever runs outside the transaction.
import { type Hints, NO_HINTS } from "../schema/hints";
import type { Schema } from "../schema/schema";
import { backfillSteps, rowsOf } from "./backfills";
import { type DataStep, planBuild } from "./build";
import { type Change, changeOf } from "./change";
import { conversionSteps, convertedColumns } from "./conversions";
import { withHeldLocks } from "./held-locks";
import type { Id } from "./identity";
import { objectsOf } from "./objects/all-objects";
import { CLEARING, type DatabaseObject, type Locate } from "./objects/database-object";
import { problemsOf } from "./problems";
import { locateIn, planRenames, wantsNameOf } from "./renames";
import type { Plan, Statement } from "./statement";
import { inDropOrder, objectsToDrop } from "./take-down";
import { withValuesStored } from "./virtual-columns";

type DropMoment = "first" | "after-hints" | "last" | "after-commit";

export function planMigration(before: Schema, after: Schema, hints: Hints): Plan {
  return planFrom(before, (from) => changeOf(from, after, hints, "forward"));
}

/** Takes the arguments of `planMigration`, and leads from `after` back to `before`. */
export function planRevert(before: Schema, after: Schema, hints: Hints): Plan {
  return planFrom(after, (from) => changeOf(before, from, hints, "backward"));
}

function planFrom(schema: Schema, changeFrom: (schema: Schema) => Change): Plan {
  const whole = changeFrom(schema);
  const stored = withValuesStored(whole);
  const storing = stored ? plan(changeOf(schema, stored, NO_HINTS, "forward")).statements : [];
  const change = stored ? changeFrom(stored) : whole;
  const { statements, problems } = plan(change);
  return { statements: withHeldLocks(change, [...storing, ...statements]), problems };
}

function plan(change: Change): Plan {
  const before = objectsOf(change, change.before);
  const after = objectsOf(change, change.after);
  const converted = convertedColumns(change);
  const backfills = backfillSteps(change);
  const disturbed = new Set([...converted.map(({ id }) => id), ...backfills.map(rowsOf)]);
  const dropped = objectsToDrop(before, after, disturbed);

  const isWanted = wantsNameOf(after.values());
  const isUntouched = (id: Id): boolean => !dropped.has(id) && !disturbed.has(id);
  const momentOf = (object: DatabaseObject): DropMoment => {
    const { id, owner = id, place, role, needs, reads = [], concurrently } = object;
    if (role === "support") return "last";
    // A hint may compute its values from a column or table that the same migration drops.
    if (role === "data" && change.computesValues) return "after-hints";
    const staysPut = after.get(owner)?.place?.path.schema === place?.path.schema;
    const canWait = !after.has(id) && staysPut && [...needs, ...reads].every(isUntouched);
    return concurrently?.drop && canWait && !isWanted(object) ? "after-commit" : "first";
  };
  const going = [...before.values()].filter(({ id }) => dropped.has(id));
  const goingAt = (moment: DropMoment): DatabaseObject[] =>
    going.filter((object) => momentOf(object) === moment);
  const drop = (moment: DropMoment, locate: Locate): Statement[] =>
    inDropOrder(goingAt(moment)).flatMap((object) => object.drop(locate));

  const standing = [...before.values()].filter(
    (object) => !dropped.has(object.id) || momentOf(object) !== "first",
  );
  const { locate, statements: renames } = planRenames(standing, after);
  const kept = converted.filter(({ id }) => !dropped.has(id));
  const hintSteps = [...conversionSteps(change, kept), ...backfills];
  const clearing: DataStep = {
    kind: "clearing",
    id: CLEARING,
    needs: hintSteps.map(({ id }) => id),
    run: () => drop("after-hints", locate),
  };
  const built = planBuild({ before, after, dropped, dataSteps: [...hintSteps, clearing], locate });

  const statements = [
    ...built.first,
    ...drop("first", locateIn(before)),
    ...renames,
    ...built.main,
    ...drop("last", locate),
    ...built.afterCommit,
    ...goingAt("after-commit").flatMap((object) => object.concurrently?.drop?.(locate) ?? []),
  ];
  return { statements, problems: problemsOf(change, kept) };
}
