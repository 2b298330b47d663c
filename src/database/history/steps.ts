import { DatabaseError } from "../errors";
import type { MigrationStep } from "../migration";
import type { HistoryEntry, HistoryProblem, HistoryStatus } from "./compare-history";

export class HistoryError extends DatabaseError {
  constructor(
    message: string,
    readonly problems: readonly HistoryProblem[] = [],
  ) {
    super(message);
  }
}

export interface Goal {
  /** The last migration that should be applied; 0 for none. Without it, all of them. */
  readonly number?: number;
  /** Applies a migration although a later one is applied already. */
  readonly outOfOrder?: boolean;
}

/** What must be reverted, latest first, and then applied, to reach the goal. */
export function stepsTo(history: HistoryStatus, goal: Goal = {}): MigrationStep[] {
  const { number = Infinity } = goal;
  const entries = history.entries.flatMap((entry) => opened(entry, number));
  const reverts = entries
    .filter(
      ({ migration, state, record }) =>
        record?.unfinished?.direction === "backward" ||
        (migration.number > number && state !== "pending"),
    )
    .flatMap(({ migration, parts }) => (parts ? leavesOf(parts) : [migration]))
    .reverse();
  const applies = entries
    .filter(({ state }) => state === "pending" || state === "unfinished")
    .map(({ migration }) => migration)
    .filter((migration) => migration.number <= number);

  // Reverting to before an out-of-order migration is one way to put it in order.
  const staysApplied = entries.findLast(
    ({ migration, state }) => state !== "pending" && migration.number <= number,
  );
  const isLate = applies.some(({ number }) => number < (staysApplied?.migration.number ?? 0));
  const problems = history.problems.filter(
    ({ code }) => code !== "out-of-order" || (isLate && !goal.outOfOrder),
  );
  if (problems.length > 0) {
    throw new HistoryError(problems.map(({ message }) => message).join("\n"), problems);
  }
  if (goal.number && !entries.some(({ migration }) => migration.number === number)) {
    throw new HistoryError(
      `There is no migration number ${number}. \`tablewright list\` shows them.`,
    );
  }
  return [
    ...reverts.map((migration): MigrationStep => ({ migration, direction: "backward" })),
    ...applies.map((migration): MigrationStep => ({ migration, direction: "forward" })),
  ];
}

function leavesOf(entries: readonly HistoryEntry[]): MigrationStep["migration"][] {
  return entries.flatMap(({ migration, parts }) => (parts ? leavesOf(parts) : [migration]));
}

/** A goal inside a squashed run is reached through the old migrations. */
function opened(entry: HistoryEntry, number: number): HistoryEntry[] {
  const { migration, record, parts } = entry;
  if (!migration.replaces || number >= migration.number || number < firstNumber(migration)) {
    return [entry];
  }
  if (record) {
    throw new HistoryError(
      `Migration ${number} is inside ${migration.name}, which was applied as a whole. ` +
        `Go back to before ${firstNumber(migration)} first, or stay at ${migration.number}.`,
    );
  }
  const inner =
    parts ?? migration.replaces.map((old): HistoryEntry => ({ migration: old, state: "pending" }));
  return inner.flatMap((part) => opened(part, number));
}

function firstNumber({ number, replaces }: MigrationStep["migration"]): number {
  return replaces?.[0] ? firstNumber(replaces[0]) : number;
}
