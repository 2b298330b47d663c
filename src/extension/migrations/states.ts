import * as vscode from "vscode";
import type { ListedMigration } from "./jobs";

type State = ListedMigration["state"];

const ICONS: Readonly<Record<NonNullable<State>, readonly [icon: string, colour?: string]>> = {
  applied: ["pass-filled", "testing.iconPassed"],
  pending: ["circle-large-outline"],
  edited: ["warning", "list.warningForeground"],
  unfinished: ["debug-pause", "list.warningForeground"],
};

/** Without a database, the state is unknown. */
export function iconOfState(state: State): vscode.ThemeIcon {
  const [icon, colour] = state ? ICONS[state] : ["file"];
  return new vscode.ThemeIcon(icon, colour ? new vscode.ThemeColor(colour) : undefined);
}

export function isApplied({ state }: ListedMigration): boolean {
  return state === "applied" || state === "edited";
}
