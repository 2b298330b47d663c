// Results go to standard output; errors, warnings and questions to standard error.
import { pathFrom } from "../project/files/paths";
import { type FileProblem, formatProblem } from "../project/project-error";

export function print(text = ""): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

export function warn(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function showPath(path: string): string {
  return pathFrom(process.cwd(), path);
}

export function printProblems(problems: readonly FileProblem[]): void {
  if (problems.length === 0) return;
  warn(problems.map((problem) => formatProblem(problem, showPath)).join("\n"));
}

export function problemJson({ path, line, column, severity, code, message }: FileProblem): object {
  return {
    path: showPath(path),
    line: line ?? null,
    column: column ?? null,
    severity,
    code,
    message,
  };
}

export function printList(heading: string, items: readonly string[]): void {
  print([heading, ...items.map((item) => `  - ${item}`)].join("\n"));
}

/** For a command that ran to its end and found a problem, such as drift. */
export function exitWithFailure(): void {
  process.exitCode = 1;
}
