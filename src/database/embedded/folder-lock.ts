// One process at a time in a folder. Each contender puts down a file of its own and then looks for
// others: of two at once, at least one sees the other and steps back. Since no name is used twice,
// anyone may remove the file of a dead process without a race, which a single lock file forbids.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, ConnectionError } from "../errors";

const CLOCK_SLACK_MS = 60_000;

/** Gives the function that lets go. */
export async function lockFolder(
  folder: string,
  patienceMs: number,
  onWait: (message: string) => void,
): Promise<() => void> {
  const locks = join(folder, "lock");
  mkdirSync(locks, { recursive: true });
  const deadline = Date.now() + patienceMs;
  for (let attempt = 0; ; attempt++) {
    const own = `${process.pid}-${randomUUID()}`;
    const release = (): void => rmSync(join(locks, own), { force: true });
    writeFileSync(join(locks, own), "");
    const rival = readdirSync(locks).find((name) => name !== own && isHeld(locks, name));
    if (rival === undefined) return release;
    release();
    if (Date.now() > deadline) {
      throw new ConnectionError(
        "busy",
        `The embedded database is in use by another window or command (process ` +
          `${parseInt(rival)}). Try again when that is done. If nothing uses it, delete ${locks}.`,
      );
    }
    if (attempt === 2) onWait("Waiting for another window or command that uses the database...");
    await sleep(50 + Math.random() * 150);
  }
}

function isHeld(locks: string, name: string): boolean {
  try {
    return hasLivingOwner(locks, name);
  } catch (error) {
    // Windows refuses to touch a file while another process removes it. The next look will tell.
    if (["EPERM", "EBUSY"].includes(codeOf(error))) return true;
    throw error;
  }
}

function hasLivingOwner(locks: string, name: string): boolean {
  const id = parseInt(name);
  const file = statSync(join(locks, name), { throwIfNoEntry: false });
  if (!file || !(id > 0)) return false;
  // After a restart, the id may belong to any process.
  const predatesBoot = file.mtimeMs < Date.now() - 1000 * uptime() - CLOCK_SLACK_MS;
  if (!predatesBoot && id !== process.pid && isAlive(id)) return true;
  rmSync(join(locks, name), { force: true });
  return false;
}

function isAlive(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
