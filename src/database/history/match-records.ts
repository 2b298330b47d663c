import type { Migration } from "../migration";
import type { MigrationRecord } from "./migrations-table";

export interface Match {
  /** The record's name differs from `recordNameOf` if the file was renumbered since. */
  readonly record: MigrationRecord;
  /** The checksum of the file as it is now. */
  readonly checksum: string | undefined;
}

/** The name that a migration is recorded by. Automigrate cuts a file's name at its first dot. */
export function recordNameOf({ name }: { readonly name: string }): string {
  return name.replace(/\..*/s, "");
}

export function isEdited({ record, checksum }: Match): boolean {
  return checksum !== undefined && record.checksum !== undefined && checksum !== record.checksum;
}

/**
 * Finds the record of each migration that has one. After a rebase, a developer's database has a
 * migration under its old number, and that name may by now be another file's.
 */
export async function matchRecords(
  migrations: readonly Migration[],
  records: readonly MigrationRecord[],
): Promise<Map<Migration, Match>> {
  const unclaimed = new Map(records.map((record) => [record.name, record]));
  const matches = new Map<Migration, Match>();
  async function claim(
    candidates: (migration: Migration) => readonly (MigrationRecord | undefined)[],
    fits: (match: Match) => boolean,
  ): Promise<void> {
    for (const migration of migrations) {
      for (const record of matches.has(migration) ? [] : candidates(migration)) {
        const match = record && { record, checksum: await migration.checksum() };
        if (!match || !fits(match)) continue;
        matches.set(migration, match);
        unclaimed.delete(match.record.name);
        break;
      }
    }
  }
  // An earlier release recorded the whole name.
  const named = (migration: Migration): (MigrationRecord | undefined)[] =>
    [...new Set([recordNameOf(migration), migration.name])].map((name) => unclaimed.get(name));
  const titled = (migration: Migration): MigrationRecord[] =>
    [...unclaimed.values()].filter((record) => titleOf(record) === titleOf(migration));

  await claim(named, (match) => !isEdited(match));
  await claim(
    titled,
    ({ record, checksum }) => checksum !== undefined && checksum === record.checksum,
  );
  await claim(named, () => true);
  return matches;
}

function titleOf(named: Migration | MigrationRecord): string {
  return recordNameOf(named).replace(/^\d+/, "");
}
