import { renameSync } from "node:fs";
import { codeOf } from "../errors";

const PAUSE_MS = 50;

/** On Windows a virus scanner or an indexer holds a new file, and its folder, for a moment. */
export function renamePatiently(from: string, to: string, triesLeft = 40): void {
  try {
    renameSync(from, to);
  } catch (error) {
    const held = ["EPERM", "EBUSY", "EACCES"].includes(codeOf(error));
    if (process.platform !== "win32" || !held || triesLeft === 0) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    renamePatiently(from, to, triesLeft - 1);
  }
}
