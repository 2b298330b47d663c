import { Worker } from "node:worker_threads";

/** Leaves time for the normal shutdown on `disconnect`. */
const GRACE_MS = 10_000;

/**
 * A statement that never ends keeps the main thread from noticing that its parent is gone, and
 * would keep the folder locked. So another thread looks out for that.
 */
export function endWithParent(): void {
  const watch = `setInterval(() => {
    try {
      process.kill(${process.ppid}, 0);
    } catch {
      setTimeout(() => process.kill(process.pid, "SIGKILL"), ${GRACE_MS});
    }
  }, 1000);`;
  new Worker(watch, { eval: true }).on("error", () => {}).unref();
}
