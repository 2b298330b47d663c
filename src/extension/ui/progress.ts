import * as vscode from "vscode";
import { log } from "./log";

export interface Progress {
  /** Aborted by the Cancel button. */
  readonly signal: AbortSignal;
  /** Says what is going on now, and logs it. */
  readonly report: (message: string) => void;
}

/** Runs `work` under a notification that has a Cancel button. */
export async function withProgress<T>(
  title: string,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (notification, token) => {
    const controller = new AbortController();
    token.onCancellationRequested(() => controller.abort());
    const report = (message: string): void => {
      log().info(message);
      notification.report({ message });
    };
    return work({ signal: controller.signal, report });
  });
}
