import { CommanderError } from "commander";
import { reportFailure } from "./failure";
import { createProgram } from "./program";

const USAGE_MISTAKE = 2;

// A reader such as `head` may close the pipe early. A running migration must still finish.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode && USAGE_MISTAKE;
    else process.exitCode = reportFailure(error, process.argv.includes("--json"));
  });
