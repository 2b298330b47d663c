import * as vscode from "vscode";
import type { ListedMigration } from "../../project/migrate/list";

type State = ListedMigration["state"];

const ICONS: Readonly<Record<State, readonly [icon: string, colour?: string]>> = {
  applied: ["pass-filled", "testing.iconPassed"],
  pending: ["circle-large-outline"],
  edited: ["warning", "list.warningForeground"],
  unfinished: ["debug-pause", "list.warningForeground"],
};

export function iconOfState(state: State): vscode.ThemeIcon {
  const [icon, colour] = ICONS[state];
  return new vscode.ThemeIcon(icon, colour ? new vscode.ThemeColor(colour) : undefined);
}

export function isApplied({ state }: ListedMigration): boolean {
  return state === "applied" || state === "edited";
}
