import { CancelledError, DatabaseError } from "../database/errors";
import { Cancelled, ProjectError } from "../project/project-error";
import { printJson, printProblems, problemJson, warn } from "./output";

const FAILED = 1;
const CANCELLED = 130;

/** Prints why a command failed, with a stack trace only on request, and returns the exit code. */
export function reportFailure(error: unknown, asJson: boolean): number {
  const problems = error instanceof ProjectError ? error.problems : [];
  const message = messageOf(error);
  if (asJson) printJson({ ok: false, error: message, problems: problems.map(problemJson) });
  if (problems.length > 0) printProblems(problems);
  else warn(message);
  if (process.env.TABLEWRIGHT_DEBUG && error instanceof Error) warn(error.stack ?? "");
  return error instanceof Cancelled || error instanceof CancelledError ? CANCELLED : FAILED;
}

function messageOf(error: unknown): string {
  if (error instanceof ProjectError || error instanceof DatabaseError) return error.message;
  return (
    `Tablewright failed unexpectedly: ${error instanceof Error ? error.message : String(error)}\n` +
    "Please report this. With TABLEWRIGHT_DEBUG=1 it shows where it happened."
  );
}
