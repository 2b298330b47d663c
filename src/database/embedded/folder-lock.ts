// A lock on a folder. Each contender creates a file of its own and then looks for others: of two at
// once, at least one sees the other and retries. Since no name is used twice, anyone may remove the
// file of a dead process without a race, which a single lock file would not allow.
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../errors";

const CLOCK_SLACK_MS = 60_000;

export interface FolderLock {
  readonly folder: string;
  /** What the names of the lock's files start with, where the folder holds other files too. */
  readonly prefix?: string;
  readonly patienceMs: number;
  /**
   * For a lock that is held briefly: the age at which a file counts as stale. Until then, one from
   * another machine or container counts as held, since its process cannot be seen.
   */
  readonly expiryMs?: number;
  readonly onWait?: () => void;
  /** Makes the error to throw once `patienceMs` has passed. */
  readonly busy: (processId: number, file: string) => Error;
}

/** Takes the lock, and returns the function that releases it. */
export async function lockFolder(lock: FolderLock): Promise<() => void> {
  const { folder, prefix = "" } = lock;
  const deadline = Date.now() + lock.patienceMs;
  for (let attempt = 0; ; attempt++) {
    const own = `${prefix}${process.pid}-${Math.random().toString(36).slice(2)}${hostSuffix()}`;
    const release = (): void => rmSync(join(folder, own), { force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, own), "");
    const rival = readdirSync(folder).find(
      (name) => name !== own && name.startsWith(prefix) && isHeld(lock, name),
    );
    if (rival === undefined) return release;
    release();
    if (Date.now() > deadline) throw lock.busy(processIdOf(lock, rival), join(folder, rival));
    if (attempt === 2) lock.onWait?.();
    await sleep(50 + Math.random() * 150);
  }
}

function hostSuffix(): string {
  return `@${hostname().replace(/[^\w-]/g, "_")}`;
}

function processIdOf({ prefix = "" }: FolderLock, name: string): number {
  return parseInt(name.slice(prefix.length));
}

function isHeld(lock: FolderLock, name: string): boolean {
  const path = join(lock.folder, name);
  try {
    const file = statSync(path, { throwIfNoEntry: false });
    if (!file || !(processIdOf(lock, name) > 0)) return false;
    if (mayHaveOwner(lock, name, Date.now() - file.mtimeMs)) return true;
    rmSync(path, { force: true });
    return false;
  } catch (error) {
    // Windows denies access to a file that another process is removing. The next attempt decides.
    if (["EPERM", "EBUSY"].includes(codeOf(error))) return true;
    throw error;
  }
}

function mayHaveOwner(lock: FolderLock, name: string, ageMs: number): boolean {
  if (lock.expiryMs !== undefined) {
    if (ageMs > lock.expiryMs) return false;
    if (!name.endsWith(hostSuffix())) return true;
  }
  const id = processIdOf(lock, name);
  // A file with our process id is another thread's or job's, unless it predates this process.
  if (id === process.pid) return ageMs < 1000 * process.uptime();
  // After a reboot, the id may belong to any process.
  return ageMs < 1000 * uptime() + CLOCK_SLACK_MS && isAlive(id);
}

function isAlive(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
