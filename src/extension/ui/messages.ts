import * as vscode from "vscode";
import { CancelledError, DatabaseError } from "../../database/errors";
import {
  Cancelled,
  type FileProblem,
  formatProblem,
  ProjectError,
} from "../../project/project-error";
import { log } from "./log";

/** The buttons of a notification, and what each does. */
export type Actions = Readonly<Record<string, () => unknown>>;

export const SHOW_LOG: Actions = { "Show Log": () => log().show() };

/** A notification without a button is cut after about this many characters. */
const ONE_LINE = 55;

const SHOW = {
  info: vscode.window.showInformationMessage,
  warn: vscode.window.showWarningMessage,
  error: vscode.window.showErrorMessage,
};

/** Shows a notification and logs it, without waiting for it to be closed. */
export function notify(level: keyof typeof SHOW, message: string, actions: Actions = {}): void {
  log()[level](message);
  const text = asOneParagraph(message);
  const isCut = text.length > ONE_LINE && Object.keys(actions).length === 0;
  const buttons = isCut || message.includes("\n") ? { ...actions, ...SHOW_LOG } : actions;
  void SHOW[level](text, ...Object.keys(buttons)).then(async (chosen) => {
    if (chosen !== undefined) await showingErrors(() => buttons[chosen]?.());
  });
}

/** A notification has no line breaks, so indented details are left to the log. */
function asOneParagraph(message: string): string {
  const lines = message.split("\n").filter((line) => /^\S/.test(line));
  const text = lines
    .map((line, index) => (index < lines.length - 1 && !/[.:?]$/.test(line) ? `${line}.` : line))
    .join(" ");
  return withoutLinks(text);
}

/** A notification turns `[a](b)` into a link, which text from a file or a database must not make. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export async function showingErrors<T>(work: () => T | Thenable<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    showError(error);
    return undefined;
  }
}

export function showError(error: unknown): void {
  // Dismissing a question shows nothing, but cancelling running work may need a message.
  if (error instanceof Cancelled) return;
  if (error instanceof CancelledError) return notify("info", error.message);

  if (error instanceof ProjectError && error.problems.length > 0) showProblems(error.problems);
  else if (error instanceof ProjectError || error instanceof DatabaseError) {
    notify("error", error.message);
  } else {
    log().error(error instanceof Error ? error : String(error));
    notify("error", `Tablewright failed unexpectedly: ${messageOf(error)}`, SHOW_LOG);
  }
}

/** Shows the first problem, with a button that opens its position, and logs the others. */
export function showProblems([problem, ...others]: readonly FileProblem[]): void {
  if (!problem) return;
  const more = others.length > 0 ? ` (${others.length} more in the log)` : "";
  const level = problem.severity === "error" ? "error" : "warn";
  notify(level, formatProblem(problem, relativePath) + more, {
    "Go to Problem": () => goToProblem(problem),
    ...(others.length > 0 ? SHOW_LOG : {}),
  });
  for (const other of others) log()[level](formatProblem(other));
}

/** An error's message, with its paths as the workspace shows them. */
export function messageOf(error: unknown): string {
  if (error instanceof ProjectError && error.problems.length > 0) {
    return error.problems.map((problem) => formatProblem(problem, relativePath)).join("\n");
  }
  return error instanceof Error ? error.message : String(error);
}

export function relativePath(path: string): string {
  return vscode.workspace.asRelativePath(path);
}

async function goToProblem({ path, line = 1, column = 1 }: FileProblem): Promise<void> {
  const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
  await vscode.window.showTextDocument(vscode.Uri.file(path), { selection });
}

/** The answer of a quick pick or an input box. Closing it unanswered cancels the command. */
export async function answered<T>(question: Thenable<T | undefined>): Promise<T> {
  const answer = await question;
  if (answer === undefined) throw new Cancelled();
  return answer;
}
