// The rows of the Migrations view.
import * as vscode from "vscode";
import type { Project } from "../../project/project";
import { needsPassword } from "../connections/connections";
import { unsavedModels } from "../documents";
import { projectName } from "../projects";
import type { Services } from "../services";
import { messageOf } from "../ui/messages";
import { counted } from "../ui/words";
import type { ListedMigration, Listing } from "./jobs";
import { iconOfState, isApplied } from "./states";

/** `file` is what a command gets to work on. */
export type Row = vscode.TreeItem & { readonly file: string; readonly project?: Project };

/** What the database said, or else the files alone and why. */
export interface Status {
  readonly listing?: Listing;
  readonly error?: unknown;
}

export async function readStatus(
  { engine, connections }: Services,
  project: Project,
): Promise<Status> {
  try {
    const connection = vscode.workspace.isTrusted
      ? await connections.connectionFor(project)
      : undefined;
    return { listing: await engine.run("listMigrations", project, connection?.choice) };
  } catch (error) {
    return { error, listing: await engine.run("listMigrations", project).catch(() => undefined) };
  }
}

export async function projectRow({ connections }: Services, project: Project): Promise<Row> {
  return {
    id: project.modelsFile,
    label: projectName(project),
    description: await connections.nameFor(project),
    collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
    iconPath: new vscode.ThemeIcon("database"),
    contextValue: "project",
    file: project.modelsFile,
    project,
  };
}

/** Newest first: what needs attention, the changes that have no migration, then the history. */
export async function rowsOf(services: Services, project: Project, status: Status): Promise<Row[]> {
  const { migrations = [], problems = [] } = status.listing ?? {};
  const lastApplied = migrations.findLast(({ state }) => state !== "pending");
  const file = project.modelsFile;
  return [
    ...(status.error === undefined ? [] : [errorRow(file, status.error)]),
    // An edited migration has its own row to say so.
    ...problems
      .filter(({ code }) => code !== "edited")
      .map(({ name, code, message }) => ({
        ...warningRow(file, name, message),
        description: code.replaceAll("-", " "),
      })),
    ...(await changesRows(services, project)),
    ...migrations.toReversed().map((migration) => {
      const problem = problems.find(({ name }) => name === migration.name);
      return migrationRow(migration, migration === lastApplied, problem?.message);
    }),
  ];
}

async function changesRows({ engine }: Services, project: Project): Promise<Row[]> {
  const file = project.modelsFile;
  // While the models have a mistake, the editor shows it, and there is nothing to count.
  const changes = await engine
    .run("unmigratedChanges", project, unsavedModels(project))
    .catch(() => []);
  if (changes.length === 0) return [];
  const row: Row = {
    label: `${counted(changes.length, "change")} in the models`,
    description: "no migration yet",
    tooltip: changes.slice(0, 30).join("\n"),
    iconPath: new vscode.ThemeIcon("edit", new vscode.ThemeColor("charts.blue")),
    contextValue: "changes",
    command: commandOn("previewChanges", file),
    file,
  };
  return [row];
}

function migrationRow(migration: ListedMigration, isLastApplied: boolean, problem?: string): Row {
  const { name, path, state, appliedAt } = migration;
  const undo = isLastApplied ? "last" : "earlier";
  return {
    id: path,
    label: name,
    // The icon says "applied", and long names leave little room.
    description: state === "applied" ? undefined : state,
    tooltip: [name, problem ?? (appliedAt ? `Applied ${appliedAt}` : state)].join("\n"),
    accessibilityInformation: { label: state ? `${name}, ${state}` : name },
    iconPath: iconOfState(state),
    contextValue: state ? `migration ${isApplied(migration) ? undo : "pending"}` : "migration",
    command: commandOn("previewSql", path),
    file: path,
  };
}

function errorRow(file: string, error: unknown): Row {
  const message = messageOf(error);
  if (needsPassword(error)) {
    const row = warningRow(file, "Enter the password…", message);
    return {
      ...row,
      iconPath: new vscode.ThemeIcon("key"),
      command: commandOn("testConnection", file),
    };
  }
  return warningRow(file, message.split("\n")[0] ?? message, message);
}

function warningRow(file: string, label: string, tooltip: string): Row {
  const iconPath = new vscode.ThemeIcon("error", new vscode.ThemeColor("list.errorForeground"));
  return { label, tooltip, iconPath, file };
}

function commandOn(name: string, file: string): vscode.Command {
  return { title: name, command: `tablewright.${name}`, arguments: [vscode.Uri.file(file)] };
}
