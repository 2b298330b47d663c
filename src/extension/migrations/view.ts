import * as vscode from "vscode";
import type { Project } from "../../project/project";
import { registerCommand, type Services } from "../services";
import { Debounced } from "../ui/debounced";
import { projectRow, readStatus, type Row, rowsOf, type Status } from "./rows";

/** The Migrations view. VS Code asks for its rows only while it is visible. */
export function registerMigrationsView(services: Services): void {
  const { context, projects, connections } = services;
  const changed = new vscode.EventEmitter<undefined>();
  const redraw = new Debounced(() => changed.fire(undefined));
  /** Cached, so that typing in the models does not query the database each time. */
  const statuses = new Map<string, Promise<Status>>();

  async function rowsOfProject(project: Project): Promise<Row[]> {
    const status = statuses.get(project.modelsFile) ?? readStatus(services, project);
    statuses.set(project.modelsFile, status);
    return rowsOf(services, project, await status);
  }

  async function topRows(): Promise<Row[]> {
    const only = projects.all.length === 1 ? projects.current : undefined;
    view.description = only && (await connections.nameFor(only));
    if (only) return rowsOfProject(only);
    return Promise.all(projects.all.map((project) => projectRow(services, project)));
  }

  function refresh(project?: Project): void {
    if (project) statuses.delete(project.modelsFile);
    else statuses.clear();
    redraw.schedule();
  }

  const view = vscode.window.createTreeView<Row>("tablewright.migrations", {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (row) => row,
      getChildren: (row) => (row?.project ? rowsOfProject(row.project) : topRows()),
    },
  });
  registerCommand(services, "refreshMigrations", () => refresh());
  context.subscriptions.push(
    view,
    redraw,
    projects.onDidChange(() => refresh()),
    projects.onDidChangeMigrations(refresh),
    projects.onDidChangeModels(() => redraw.schedule()),
    connections.onDidChange(refresh),
    vscode.workspace.onDidGrantWorkspaceTrust(() => refresh()),
    // Another window, or the command line, may have migrated in the meantime.
    vscode.window.onDidChangeWindowState(({ focused }) => focused && refresh()),
  );
}
