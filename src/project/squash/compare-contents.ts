// Checks that the squashed migration leaves existing rows as the original migrations would. What
// cannot be shown to be the same counts as different.
import type { Transition } from "../../migrations/migration";
import { changeOf } from "../../plan/change";
import { reverseRenames } from "../../plan/identity";
import { type Contents, originalContents, type Value } from "./contents";
import { contentsAfter } from "./contents-after";
import { follow } from "./follow-object";

/** The first thing that `squashed` may leave different from `steps`, such as `column a.x`. */
export function firstDifference(
  steps: readonly Transition[],
  squashed: Transition,
): string | undefined {
  const { before } = squashed;
  if (before.tables.size + before.sequences.size === 0) return undefined;
  const apply = (contents: Contents, step: Transition): Contents =>
    contentsAfter(changeOf(step.before, step.after, step.hints, "forward"), contents);
  const original = originalContents(before);
  const [run, whole] = [steps.reduce(apply, original), apply(original, squashed)];
  const untried = [...whole.checked].filter(([rule]) => !run.checked.has(rule));
  return [
    ...differences(columnsOf(run), columnsOf(whole)).map((name) => `column ${name}`),
    ...differences(run.views, whole.views).map((name) => `view ${name}`),
    ...differences(run.positions, whole.positions).map((name) => `sequence ${name}`),
    ...untried.map(([, name]) => `column ${name}`),
    ...revertedDifferently(steps, squashed),
  ][0];
}

/** Reverting gives dropped columns no values, so only those with a `:using-back` are compared. */
function revertedDifferently(steps: readonly Transition[], squashed: Transition): string[] {
  const { before, after, hints } = squashed;
  const hinted = hints.fields.filter(({ usingBack }) => usingBack);
  if (hinted.length === 0) return [];
  const revert = (contents: Contents, step: Transition): Contents =>
    contentsAfter(changeOf(step.before, step.after, step.hints, "backward"), contents);
  const original = originalContents(after);
  const [run, whole] = [steps.reduceRight(revert, original), revert(original, squashed)];
  const differing = differences(columnsOf(run), columnsOf(whole));
  const back = {
    before: after,
    after: before,
    hints: { ...hints, renames: reverseRenames(hints.renames) },
  };
  return hinted.flatMap(({ table, field }) => {
    const origin = follow([back], { kind: "field", table, name: field });
    const differs =
      origin && "table" in origin && differing.includes(`${origin.table}.${origin.name}`);
    return differs ? `column ${table}.${field}` : [];
  });
}

function columnsOf({ tables }: Contents): Map<string, Value> {
  return new Map(
    [...tables].flatMap(([table, { columns }]) =>
      [...columns].map(([name, value]): [string, Value] => [`${table}.${name}`, value]),
    ),
  );
}

function differences(left: ReadonlyMap<string, Value>, right: typeof left): string[] {
  const names = new Set([...left.keys(), ...right.keys()]);
  return [...names].filter((name) => left.get(name) !== right.get(name));
}
