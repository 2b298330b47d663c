import { setFlagsFromString } from "node:v8";

const SHORT_RUN = "--semi-space-growth-factor=1 --no-parallel-scavenge --no-turbo-inlining";
const USUAL = "--semi-space-growth-factor=2 --parallel-scavenge --turbo-inlining";

/** Flags come and go, and V8 complains aloud of one that it does not know. */
const LATEST_TRIED_NODE = 24;

/**
 * V8 is tuned for programs that run long. In one that reads a large schema and ends, growing the
 * young generation and compiling with inlining cost more than they ever give back.
 */
export function tuneForShortRun(): void {
  if (Number.parseInt(process.versions.node) > LATEST_TRIED_NODE) return;
  setFlagsFromString(SHORT_RUN);
  // Compiled code is stored on exit, and a later run takes it only if it starts with the same flags.
  process.prependOnceListener("exit", () => setFlagsFromString(USUAL));
}
