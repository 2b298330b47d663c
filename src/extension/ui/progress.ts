import * as vscode from "vscode";
import { log } from "./log";
import { withoutLinks } from "./messages";

export interface Progress {
  /** Aborted by the Cancel button. */
  readonly signal: AbortSignal;
  /** Says what is going on now, and logs it. */
  readonly report: (message: string) => void;
}

/** Work that ends sooner needs no notification, which would only flash up. */
const SHOW_AFTER_MS = 300;

/** Runs `work` under a notification that has a Cancel button. */
export async function withProgress<T>(
  title: string,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let notification: vscode.Progress<{ message?: string }> | undefined;
  let latest: string | undefined;
  const report = (message: string): void => {
    log().info(message);
    latest = withoutLinks(message);
    notification?.report({ message: latest });
  };
  const result = work({ signal: controller.signal, report });

  const location = vscode.ProgressLocation.Notification;
  const options = { title: withoutLinks(title), location, cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, (shown, token) => {
      token.onCancellationRequested(() => controller.abort());
      notification = shown;
      shown.report({ message: latest });
      return Promise.allSettled([result]);
    });
  }, SHOW_AFTER_MS);
  return result.finally(() => clearTimeout(timer));
}
