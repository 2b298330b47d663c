// Which of two branches' migrations keep their numbers, and which move to the end.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { numberClashes } from "../history/migration-files";
import type { Migration } from "../history/read-migration";
import { ProjectError } from "../project-error";
import { suggestName } from "../read-settings";
import { filesAt, filesByArrival, filesOnMainBranches } from "./git";

export interface RebaseChoice {
  /** The migrations to move, by name or path. */
  readonly move?: readonly string[];
  /** A git revision whose migrations stay. */
  readonly onto?: string;
  /** Reads the names that a database has applied. It is called only where git cannot tell. */
  readonly applied?: () => Promise<readonly string[]>;
}

export interface Chosen {
  readonly moved: readonly Migration[];
  /** Ends the sentence "They move because …". */
  readonly reason: string;
}

export async function chooseMoved(
  folder: string,
  migrations: readonly Migration[],
  choice: RebaseChoice,
): Promise<Chosen> {
  if (choice.move?.length) {
    const named = choice.move.map((name) => migrationNamed(migrations, name));
    return { moved: migrations.filter((one) => named.includes(one)), reason: "you named them" };
  }
  const absentFrom = (files: ReadonlySet<string>): Migration[] =>
    migrations.filter(({ fileName }) => !files.has(fileName.normalize("NFC")));
  if (choice.onto !== undefined) {
    const files = filesAt(folder, choice.onto);
    if (!files) throw new ProjectError(`git knows no branch or commit ${choice.onto} here.`);
    return { moved: absentFrom(files), reason: `${choice.onto} does not have them` };
  }

  const clashes = numberClashes(migrations);
  const fork = Math.min(...clashes.map(([first]) => first.number));
  const since = (some: readonly Migration[]): Migration[] =>
    some.filter(({ number }) => number >= fork);
  const separates = (moved: readonly Migration[]): boolean =>
    clashes.every(([left, right]) => moved.includes(left) !== moved.includes(right));

  const unshared = filesOnMainBranches(folder).map(absentFrom).map(since).find(separates);
  if (unshared) return { moved: unshared, reason: "the main branch does not have them" };

  const arrivals = filesByArrival(folder);
  for (let count = arrivals.length; count > 0; count--) {
    const later = since(absentFrom(new Set(arrivals.slice(0, count).flat())));
    if (separates(later)) return { moved: later, reason: "they reached this branch later" };
  }

  const applied = new Set(await choice.applied?.());
  const pending = since(migrations).filter(({ name }) => !applied.has(name));
  if (separates(pending)) return { moved: pending, reason: "the database has not applied them" };

  const newer = clashes.map(([left, right]) => (writtenAt(left) > writtenAt(right) ? left : right));
  // Migrations after the last clash belong to the longer branch. Either way, they can go last.
  const lastClash = Math.max(...clashes.map(([, second]) => second.number));
  return {
    moved: migrations.filter((one) => newer.includes(one) || one.number > lastClash),
    reason: "their files are the newer ones",
  };
}

function writtenAt({ path }: Migration): number {
  return statSync(path).mtimeMs;
}

function migrationNamed(migrations: readonly Migration[], text: string): Migration {
  const wanted = basename(text)
    .replace(/\.(edn|sql)$/i, "")
    .normalize("NFC");
  const found = migrations.find(({ name }) => name === wanted);
  if (found) return found;
  const names = migrations.map(({ name }) => name);
  throw new ProjectError(`There is no migration ${wanted}. ${suggestName(wanted, names)}`);
}
