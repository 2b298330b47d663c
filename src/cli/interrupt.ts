import { warn } from "./output";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

let controller: AbortController | undefined;

/** Aborted by the first Ctrl+C, so that the server is told to stop. The second ends the process. */
export function interruptSignal(): AbortSignal {
  if (!controller) {
    const own = (controller = new AbortController());
    for (const [signal, exitCode] of Object.entries(EXIT_CODES)) {
      process.on(signal, () => {
        if (own.signal.aborted) process.exit(exitCode);
        warn("Cancelling...");
        own.abort();
      });
    }
  }
  return controller.signal;
}
