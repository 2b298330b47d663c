import type { Migration } from "../migration";
import { isEdited, type Match, matchRecords } from "./match-records";
import type { MigrationRecord } from "./migrations-table";

export interface HistoryEntry extends Partial<Match> {
  readonly migration: Migration;
  readonly state: "applied" | "pending" | "edited" | "unfinished";
  readonly appliedAt?: string;
  /** The old migrations, where they were applied instead of this squashed one. */
  readonly parts?: readonly HistoryEntry[];
}

export interface HistoryProblem {
  readonly code: "edited" | "missing-file" | "duplicate-number" | "out-of-order";
  readonly name: string;
  readonly message: string;
}

export interface HistoryStatus {
  readonly entries: readonly HistoryEntry[];
  readonly problems: readonly HistoryProblem[];
}

/** Compares the migrations, in the order of their numbers, with a database's records. */
export async function compareHistory(
  migrations: readonly Migration[],
  records: readonly MigrationRecord[],
): Promise<HistoryStatus> {
  const matches = await matchRecords(withReplaced(migrations), records);
  const claimed = new Set([...matches.values()].map(({ record }) => record));

  function entriesOf(migration: Migration): HistoryEntry[] {
    const match = matches.get(migration);
    if (match) {
      const { unfinished, appliedAt } = match.record;
      const finished = isEdited(match) ? "edited" : "applied";
      return [{ migration, ...match, appliedAt, state: unfinished ? "unfinished" : finished }];
    }
    const parts = (migration.replaces ?? []).flatMap(entriesOf);
    if (parts.every(({ state }) => state === "pending")) return [{ migration, state: "pending" }];
    if (parts.some(({ state }) => state !== "applied")) return parts;
    return [{ migration, state: "applied", appliedAt: parts.at(-1)?.appliedAt, parts }];
  }

  const entries = migrations.toSorted((a, b) => a.number - b.number).flatMap(entriesOf);
  const problems = [
    ...duplicateNumbers(migrations),
    ...entries.filter(({ state }) => state === "edited").map(edited),
    ...records.filter((record) => !claimed.has(record)).map(missingFile),
    ...outOfOrder(entries),
  ];
  return { entries, problems };
}

function withReplaced(migrations: readonly Migration[]): Migration[] {
  return migrations.flatMap((migration) => [migration, ...withReplaced(migration.replaces ?? [])]);
}

/** The entries with a record of their own, those inside a squashed migration included. */
export function recordedEntries(entries: readonly HistoryEntry[]): HistoryEntry[] {
  return entries.flatMap((entry) => (entry.record ? [entry] : recordedEntries(entry.parts ?? [])));
}

function duplicateNumbers(migrations: readonly Migration[]): HistoryProblem[] {
  const first = new Map<number, string>();
  return migrations.flatMap(({ name, number }): HistoryProblem[] => {
    const other = first.get(number);
    first.set(number, other ?? name);
    if (other === undefined) return [];
    const message = `${other} and ${name} have the same number. Run \`tablewright rebase\`.`;
    return [{ code: "duplicate-number", name, message }];
  });
}

function edited({ migration: { name } }: HistoryEntry): HistoryProblem {
  const message =
    `${name} was edited after it was applied. Restore the file and put the change in a new ` +
    "migration, or accept it as it is with `tablewright migrate --repair`.";
  return { code: "edited", name, message };
}

function missingFile({ name }: MigrationRecord): HistoryProblem {
  const message =
    `${name} is applied, but its file is gone. Restore the file, which may be on another ` +
    "branch, or forget the record with `tablewright migrate --repair`.";
  return { code: "missing-file", name, message };
}

function outOfOrder(entries: readonly HistoryEntry[]): HistoryProblem[] {
  const latest = entries.findLast(({ state }) => state !== "pending")?.migration;
  if (!latest) return [];
  return entries
    .filter(({ state, migration }) => state === "pending" && migration.number < latest.number)
    .map(({ migration: { name } }) => ({
      code: "out-of-order",
      name,
      message:
        `${name} is not applied, but the later ${latest.name} is. ` +
        "Apply it all the same with `tablewright migrate --out-of-order`.",
    }));
}
