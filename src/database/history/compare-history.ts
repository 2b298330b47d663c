import type { Migration } from "../migration";
import type { MigrationRecord } from "./migrations-table";

export interface HistoryEntry {
  readonly migration: Migration;
  readonly state: "applied" | "pending" | "edited" | "unfinished";
  readonly appliedAt?: string;
  /** Its name differs from the migration's if the file was renumbered since. */
  readonly record?: MigrationRecord;
  /** The old migrations, where they were applied instead of this squashed one. */
  readonly parts?: readonly HistoryEntry[];
}

export interface HistoryProblem {
  readonly code: "edited" | "missing-file" | "duplicate-number" | "out-of-order";
  readonly name: string;
  readonly message: string;
}

export interface History {
  readonly entries: readonly HistoryEntry[];
  readonly problems: readonly HistoryProblem[];
}

/** Sets the migrations, in the order of their numbers, against what a database has recorded. */
export async function compareHistory(
  migrations: readonly Migration[],
  records: readonly MigrationRecord[],
): Promise<History> {
  const unclaimed = new Map(records.map((record) => [record.name, record]));
  const names = new Set(withReplaced(migrations).map(({ name }) => name));
  const strays = records.filter(({ name }) => !names.has(name));

  async function entriesOf(migration: Migration): Promise<HistoryEntry[]> {
    const record = unclaimed.get(migration.name) ?? (await renumbered(migration, strays));
    if (record && unclaimed.delete(record.name)) return [await recorded(migration, record)];
    const parts = await entriesOfAll(migration.replaces ?? []);
    if (parts.every(({ state }) => state === "pending")) return [{ migration, state: "pending" }];
    if (parts.some(({ state }) => state !== "applied")) return parts;
    return [{ migration, state: "applied", appliedAt: parts.at(-1)?.appliedAt, parts }];
  }

  async function entriesOfAll(all: readonly Migration[]): Promise<HistoryEntry[]> {
    const entries: HistoryEntry[] = [];
    for (const migration of all) entries.push(...(await entriesOf(migration)));
    return entries;
  }

  const entries = await entriesOfAll(migrations.toSorted((a, b) => a.number - b.number));
  const problems = [
    ...duplicateNumbers(migrations),
    ...entries.filter(({ state }) => state === "edited").map(edited),
    ...[...unclaimed.keys()].map(missingFile),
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

/** After a rebase, a developer's database has the same migration under its old number. */
async function renumbered(
  migration: Migration,
  strays: readonly MigrationRecord[],
): Promise<MigrationRecord | undefined> {
  const title = (name: string): string => name.replace(/^\d+/, "");
  for (const record of strays) {
    if (title(record.name) !== title(migration.name)) continue;
    if (record.checksum && record.checksum === (await migration.checksum())) return record;
  }
  return undefined;
}

async function recorded(migration: Migration, record: MigrationRecord): Promise<HistoryEntry> {
  const entry = { migration, record, appliedAt: record.appliedAt };
  if (record.unfinished) return { ...entry, state: "unfinished" };
  const checksum = record.checksum && (await migration.checksum());
  const same = checksum === undefined || checksum === record.checksum;
  return { ...entry, state: same ? "applied" : "edited" };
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

function missingFile(name: string): HistoryProblem {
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
