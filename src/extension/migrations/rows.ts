import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { ListedMigration, MigrationList } from "../../project/migrate/list";
import type { Project } from "../../project/project";
import { needsPassword } from "../connections/connections";
import { unsavedModels } from "../documents";
import { projectName } from "../projects";
import type { Services } from "../services";
import { messageOf } from "../ui/messages";
import { remedyFor } from "./remedies";
import { iconOfState, isApplied } from "./states";

/** `file` is what a command gets to work on. */
export type Row = vscode.TreeItem & { readonly file: string; readonly project?: Project };

/** The migrations with their states. If the database failed, only the files, and the error. */
export interface Status {
  readonly list?: MigrationList;
  readonly hasStates: boolean;
  readonly error?: unknown;
}

export async function readStatus(
  { engine, connections }: Services,
  project: Project,
): Promise<Status> {
  let error: unknown;
  if (vscode.workspace.isTrusted) {
    try {
      const { choice } = await connections.connectionFor(project);
      return { list: await engine.run("listMigrations", project, choice), hasStates: true };
    } catch (thrown) {
      error = thrown;
    }
  }
  return engine.run("listMigrations", project).then(
    (list) => ({ list, hasStates: false, error }),
    (unreadable: unknown) => ({ hasStates: false, error: unreadable }),
  );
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
  const { migrations = [], problems = [] } = status.list ?? {};
  const lastApplied = migrations.findLast(({ state }) => state !== "pending");
  const file = project.modelsFile;
  return [
    ...(status.error === undefined ? [] : [errorRow(file, status.error)]),
    ...problems.map((problem) =>
      problemRow(file, problem.message, remedyFor({ problems: [problem] })?.command),
    ),
    ...(await changesRows(services, project)),
    ...migrations.toReversed().map((migration) => {
      if (!status.hasStates) return fileRow(migration);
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

function fileRow({ name, path }: ListedMigration): Row {
  return {
    id: path,
    label: name,
    iconPath: new vscode.ThemeIcon("file"),
    contextValue: "migration",
    command: commandOn("previewSql", path),
    file: path,
  };
}

function migrationRow(migration: ListedMigration, isLastApplied: boolean, problem?: string): Row {
  const { name, state, appliedAt } = migration;
  const position = isLastApplied ? "last" : "earlier";
  return {
    ...fileRow(migration),
    // The icon says "applied", and long names leave little room.
    description: state === "applied" ? undefined : state,
    tooltip: [name, problem ?? (appliedAt ? `Applied ${appliedAt}` : state)].join("\n"),
    accessibilityInformation: { label: `${name}, ${state}` },
    iconPath: iconOfState(state),
    contextValue: `migration ${isApplied(migration) ? position : "pending"}`,
  };
}

function errorRow(file: string, error: unknown): Row {
  const message = messageOf(error);
  if (!needsPassword(error)) return problemRow(file, message, remedyFor(error)?.command);
  const row = problemRow(file, message, "testConnection");
  return { ...row, label: "Enter the password…", iconPath: new vscode.ThemeIcon("key") };
}

function problemRow(file: string, message: string, command = "refreshMigrations"): Row {
  return {
    label: message.split("\n")[0],
    tooltip: message,
    iconPath: new vscode.ThemeIcon("error", new vscode.ThemeColor("list.errorForeground")),
    command: commandOn(command, file),
    file,
  };
}

function commandOn(name: string, file: string): vscode.Command {
  return { title: name, command: `tablewright.${name}`, arguments: [vscode.Uri.file(file)] };
}
