import type { Action } from "../../migrations/action";
import { diff } from "../../migrations/diff";
import type { Transition } from "../../migrations/migration";
import { planMigration } from "../../plan/plan";
import type { History } from "../history/history";
import { refuseLostLeftovers } from "../history/lost-leftovers";
import type { Migration } from "../history/read-migration";
import { migrationText } from "../make/migration-text";
import { isError, ProjectError } from "../project-error";
import { firstDifference } from "./compare-contents";
import { foldHints, refuse } from "./fold-hints";

export interface Folded {
  readonly actions: readonly Action[];
  readonly text: string;
  readonly transition: Transition;
}

/** Merges a run into one migration. If it cannot, the error names shorter runs that can be. */
export function foldRun(history: History, run: readonly Migration[]): Folded {
  const folded = attempt(history, run);
  if (!(folded instanceof ProjectError)) return folded;
  const flags = (part: readonly Migration[]): string =>
    `--from ${part[0]?.number} --to ${part.at(-1)?.number}`;
  const shorter = shorterRuns(history, run).map(flags);
  const whole = history.migrations.filter(({ number }) => number <= (run.at(-1)?.number ?? 0));
  const sentences = [
    folded.message,
    shorter.length > 0
      ? `These shorter runs can be squashed: ${shorter.join(", ")}.`
      : "No shorter run of them can be squashed.",
  ];
  if (whole.every(({ kind }) => kind === "generated") && canFold(history, whole)) {
    sentences.push(`The run from the first migration meets no rows, and can: ${flags(whole)}.`);
  }
  throw new ProjectError(sentences.join(" "));
}

function canFold(history: History, run: readonly Migration[]): boolean {
  return !(attempt(history, run) instanceof ProjectError);
}

function attempt(history: History, run: readonly Migration[]): Folded | ProjectError {
  try {
    return fold(history, run);
  } catch (error) {
    // An error with file problems is a mistake in a file, which no shorter run avoids.
    if (error instanceof ProjectError && error.problems.length === 0) return error;
    throw error;
  }
}

function fold(history: History, run: readonly Migration[]): Folded {
  const steps = run.map((migration) => history.transitionOf(migration));
  const before = history.schemaAt((run[0]?.number ?? 0) - 1);
  const after = history.schemaAt(run.at(-1)?.number);
  const actions = diff(before, after, foldHints(history, run));
  const names = run.map(({ name }) => name);
  const { text, transition } = migrationText({ before, after, actions }, names);
  refuseLostLeftovers(after, transition.after);
  const obstacle = planMigration(before, transition.after, transition.hints).problems.find(isError);
  if (obstacle) throw new ProjectError(`These cannot be one migration. ${obstacle.message}`);
  const difference = firstDifference(steps, transition);
  if (difference) {
    refuse(`what the ${difference} holds may depend on the order of their changes`);
  }
  return { actions, text, transition };
}

const MOST_NAMED = 5;

/** Disjoint runs that can be merged. Each try is slow, so their ends are found by bisection. */
function shorterRuns(history: History, run: readonly Migration[]): Migration[][] {
  const found: Migration[][] = [];
  let start = 0;
  while (start < run.length - 1 && found.length < MOST_NAMED) {
    const fits = (end: number): boolean => canFold(history, run.slice(start, end));
    let end = fits(start + 2) ? start + 2 : start + 1;
    if (end > start + 1) {
      if (start > 0 && fits(run.length)) end = run.length;
      for (let tooFar = run.length; tooFar - end > 1;) {
        const middle = Math.floor((end + tooFar) / 2);
        if (fits(middle)) end = middle;
        else tooFar = middle;
      }
      found.push(run.slice(start, end));
    }
    start = end;
  }
  return found;
}
