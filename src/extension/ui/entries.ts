import * as vscode from "vscode";

/** A row of a quick pick that may do something when it is picked. */
export type PickItem = vscode.QuickPickItem & { readonly run?: () => unknown };

export function actionEntry(
  icon: string,
  label: string,
  run: () => unknown,
  description?: string,
): PickItem {
  return { label, description, iconPath: new vscode.ThemeIcon(icon), alwaysShow: true, run };
}

/** Labels in quick picks and the status bar turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}
