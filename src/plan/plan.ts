// The planner. A migration in either direction has the same five phases: drop what blocks the
// change, rename, build, drop the types and the like that nothing uses any more, and then whatever
// runs outside the transaction.
import { type Hints, NO_HINTS } from "../schema/hints";
import type { Schema } from "../schema/schema";
import { afterCommitOf } from "./after-commit";
import { backfillSteps } from "./backfills";
import { type DataStep, planBuild } from "./build";
import { type Change, changeOf } from "./change";
import { conversionSteps, convertedColumns } from "./conversions";
import { changedFunctions, resultsOf } from "./function-results";
import { withLocksFirst } from "./locks";
import { leftoverChange } from "./leftovers";
import { databaseObjectsOf } from "./objects/all-objects";
import { CLEARING, type DatabaseObject, type Locate } from "./objects/database-object";
import { withPausedTriggers } from "./paused-triggers";
import { problemsOf } from "./problems";
import { locateIn, planRenames } from "./renames";
import { rowSecurityOf } from "./row-security";
import { withLocalTimeHazard, withSessionSettings } from "./session-settings";
import {
  combined,
  mapStatements,
  type Stage,
  standalone,
  statementsOf,
  transaction,
} from "./stage";
import type { PlanProblem, Statement } from "./statement";
import { inDropOrder, isInTheWay, objectsToDrop } from "./take-down";
import { withLatentHazards, withUnmodelledKept } from "./unmodelled/keep";
import { withValuesStored } from "./virtual-columns";

export interface Plan {
  /** A transaction, which may be empty, and then stages that are safe to run again from the first. */
  readonly stages: readonly Stage[];
  readonly problems: readonly PlanProblem[];
}

type DropMoment = "first" | "after-hints" | "last" | "after-commit";

export function planMigration(before: Schema, after: Schema, hints: Hints): Plan {
  return planBetween(before, after, (from, to) => changeOf(from, to, hints, "forward"));
}

/** Takes the arguments of `planMigration`, and leads from `after` back to `before`. */
export function planRevert(before: Schema, after: Schema, hints: Hints): Plan {
  return planBetween(after, before, (from, to) => changeOf(to, from, hints, "backward"));
}

function planBetween(
  from: Schema,
  to: Schema,
  between: (from: Schema, to: Schema) => Change,
): Plan {
  const given = between(from, to);
  const left = leftoverChange(given);
  const whole = left ? between(left.from, left.to) : given;
  const stored = withValuesStored(whole);
  const storing = stored
    ? plan(changeOf(whole.before.schema, stored, NO_HINTS, "forward")).stages
    : [];
  const change = stored ? between(stored, whole.after.schema) : whole;
  const { stages, problems } = plan(change);
  const planned = mapStatements(
    combined([transaction(left?.first ?? [])], storing, stages, [transaction(left?.last ?? [])]),
    (one) => withLocalTimeHazard(change, one),
  );
  const all = statementsOf({ stages: planned });
  const complete = (stage: Stage): Stage =>
    stage.kind === "transaction"
      ? transaction(withIsolation(change, withSessionSettings(change, stage.statements, all)))
      : stage;
  return { stages: planned.map(complete), problems };
}

/** Adds what makes the result the same under any row security, triggers and clients. */
function withIsolation(change: Change, statements: readonly Statement[]): Statement[] {
  const { lift, restore } = rowSecurityOf(change, statements);
  return [...withPausedTriggers(withLocksFirst(change, statements, lift)), ...restore];
}

function plan(change: Change): Plan {
  const before = databaseObjectsOf(change, change.before);
  const after = databaseObjectsOf(change, change.after);
  const converted = convertedColumns(change);
  const backfills = backfillSteps(change);
  const functions = changedFunctions(change);
  const disturbed = new Set([...converted.map(({ id }) => id), ...[...functions].map(resultsOf)]);
  const dropped = objectsToDrop(before, after, disturbed);
  const objects = { change, before, after, dropped };
  const filled = backfills.map(({ column }) => column);
  const later = afterCommitOf(objects, new Set([...disturbed, ...filled]));

  const momentOf = ({ id, role }: DatabaseObject): DropMoment => {
    if (role === "support") return "last";
    // A hint may compute its values from a column or table that the same migration drops.
    if (role === "data" && change.computesValues) return "after-hints";
    return later.dropped.has(id) ? "after-commit" : "first";
  };
  const going = [...before.values()].filter(({ id }) => dropped.has(id));
  const isObstacle = isInTheWay(going, disturbed);
  // A hint must not read a view's old definition.
  const mustRelease = (object: DatabaseObject): boolean =>
    change.computesValues || isObstacle(object);
  const drop = (moment: DropMoment, locate: Locate): Statement[] =>
    inDropOrder(going.filter((object) => momentOf(object) === moment)).flatMap(
      (object) => object.makeWay?.(mustRelease(object)) ?? object.drop(locate),
    );

  const standing = [...before.values()].filter(
    (object) => !dropped.has(object.id) || object.makeWay || momentOf(object) !== "first",
  );
  const { locate, statements: renames } = planRenames(standing, later.after);
  const kept = converted.filter(({ id }) => !dropped.has(id));
  const hintSteps = [...conversionSteps(change, kept), ...backfills];
  const clearing: DataStep = {
    kind: "clearing",
    id: CLEARING,
    needs: hintSteps.map(({ id }) => id),
    run: () => drop("after-hints", locate),
  };
  const dataSteps = [...hintSteps, clearing];
  const built = planBuild({ before, after, dropped, deferred: later.built, dataSteps, locate });

  const planned = { ...objects, converted: kept, functions, deferred: later.built };
  const inside = withUnmodelledKept(planned, [
    ...built.first,
    ...drop("first", locateIn(before)),
    ...renames,
    ...later.tidy(locate),
    ...built.main,
    ...drop("last", locate),
  ]);
  const all = withLatentHazards(planned, [
    ...inside,
    ...built.afterCommit,
    ...later.finish(locate),
  ]);
  return {
    stages: [transaction(all.slice(0, inside.length)), ...all.slice(inside.length).map(standalone)],
    problems: problemsOf(change, kept),
  };
}
