import type { Problem } from "../edn/node";
import { lineIndex } from "../edn/position";

/** A mistake or a warning about one of the project's files. */
export interface FileProblem {
  /** Absolute. */
  readonly path: string;
  /** Counted from 1. Absent where the problem is about the whole file. */
  readonly line?: number;
  readonly column?: number;
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** A failure that the user can put right. Its message is written for them: show it, not a stack. */
export class ProjectError extends Error {
  override readonly name: string = "ProjectError";
  /** The problems in files that caused it, if any. The message then lists them, one a line. */
  readonly problems: readonly FileProblem[];

  constructor(cause: string | readonly FileProblem[]) {
    super(typeof cause === "string" ? cause : cause.map((one) => formatProblem(one)).join("\n"));
    this.problems = typeof cause === "string" ? [] : cause;
  }
}

/** The user backed out of a question. Nothing was changed. */
export class Cancelled extends ProjectError {
  override readonly name = "Cancelled";

  constructor() {
    super("Cancelled. Nothing was changed.");
  }
}

/** Gives the problems in a text their path, line and column. */
export function locateProblems(
  path: string,
  text: string,
  problems: readonly Problem[],
): FileProblem[] {
  if (problems.length === 0) return [];
  const positionAt = lineIndex(text);
  return problems.map(({ start, code, severity, message }) => {
    return { path, ...positionAt(start), code, severity, message };
  });
}

export function problemWithFile(path: string, code: string, message: string): FileProblem {
  return { path, code, severity: "error", message };
}

export function isError(problem: { readonly severity: "error" | "warning" }): boolean {
  return problem.severity === "error";
}

export function throwOnErrors(problems: readonly FileProblem[]): void {
  const errors = problems.filter(isError);
  if (errors.length > 0) throw new ProjectError(errors);
}

/** Goes on after mistakes in files, so that all of them are reported at once. */
export function collectingProblems<T>(problems: FileProblem[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    for (const problem of problemsOf(error)) problems.push(problem);
    return undefined;
  }
}

/** The problems in files that caused an error. An error without any is thrown again. */
export function problemsOf(error: unknown): readonly FileProblem[] {
  if (error instanceof ProjectError && error.problems.length > 0) return error.problems;
  throw error;
}

/** `path:line:column: message`, with the path as `showPath` writes it. */
export function formatProblem(
  { path, line, column, severity, message }: FileProblem,
  showPath: (path: string) => string = (absolute) => absolute,
): string {
  const where = line === undefined ? showPath(path) : `${showPath(path)}:${line}:${column ?? 1}`;
  return `${where}: ${severity === "warning" ? "warning: " : ""}${message}`;
}
