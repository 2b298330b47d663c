import { basename } from "node:path";
import * as vscode from "vscode";
import { type MigrationFile, migrationFileAt } from "../project/history/migration-files";
import { roleOfFile } from "../project/locate-project";
import type { Project } from "../project/project";

/** What a command is about: a file of a project, as a URI or its text, or a row of a view. */
export type CommandTarget = vscode.Uri | string | { readonly file: string } | undefined;

export function pathOfTarget(target: CommandTarget): string | undefined {
  if (typeof target === "string") return vscode.Uri.parse(target).fsPath;
  return target instanceof vscode.Uri ? target.fsPath : target?.file;
}

export function migrationOfTarget(
  project: Project,
  target: CommandTarget,
): MigrationFile | undefined {
  const path = pathOfTarget(target);
  const isMigration = path !== undefined && roleOfFile(project, path) === "migration";
  return isMigration ? migrationFileAt(project.migrationsDir, basename(path)) : undefined;
}

/** The file in the active tab, be it text or the diagram. */
export function activePath(): string | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const hasUri = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return hasUri && input.uri.scheme === "file" ? input.uri.fsPath : undefined;
}
