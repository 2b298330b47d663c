import * as vscode from "vscode";
import type { Project } from "../../project/project";
import { projectName } from "../projects";
import type { Services } from "../services";
import { withoutIcons } from "../ui/entries";
import { messageOf } from "../ui/messages";
import type { ConnectionOption } from "./jobs";

interface Look {
  readonly icon: string;
  readonly text: string;
  readonly tooltip: string;
  readonly background?: "warningBackground" | "errorBackground";
  readonly command?: string;
}

const UNTRUSTED: Look = {
  icon: "workspace-untrusted",
  text: "No database",
  tooltip: "Tablewright connects to no database until you trust this workspace.",
  command: "workbench.trust.manage",
};

export function iconOf(connection: ConnectionOption): string {
  if (connection.problem !== undefined) return "warning";
  return connection.protected ? "lock" : "database";
}

function lookOf(connection: ConnectionOption): Look {
  const { name, label, address, problem, choice } = connection;
  const icon = iconOf(connection);
  if (problem !== undefined) {
    return { icon, text: name, tooltip: problem, background: "errorBackground" };
  }
  const guard = connection.protected ? ", which is protected" : "";
  return {
    icon,
    text: choice.kind === "named" ? name : (address ?? name),
    tooltip: `Tablewright migrates ${label}${guard}. Click to switch, add or test a connection.`,
    background: connection.protected ? "warningBackground" : undefined,
  };
}

/** Always says which database the current project's commands will change. */
export function registerStatusBar({ context, projects, connections }: Services): void {
  const item = vscode.window.createStatusBarItem("database", vscode.StatusBarAlignment.Left);
  item.name = "Tablewright Database";
  let latest = 0;

  async function lookFor(project: Project): Promise<Look> {
    if (!vscode.workspace.isTrusted) return UNTRUSTED;
    try {
      return lookOf((await connections.list(project)).current);
    } catch (error) {
      const tooltip = messageOf(error);
      return { icon: "warning", text: "No database", tooltip, background: "errorBackground" };
    }
  }

  async function update(): Promise<void> {
    const turn = ++latest;
    const project = projects.current;
    if (!project) return item.hide();
    const { icon, text, tooltip, background, command } = await lookFor(project);
    if (turn !== latest) return;
    const owner = projects.all.length > 1 ? `${projectName(project)}: ` : "";
    item.text = `$(${icon}) ${withoutIcons(owner + text)}`;
    item.tooltip = tooltip;
    item.backgroundColor = background && new vscode.ThemeColor(`statusBarItem.${background}`);
    item.command = command ?? {
      title: "Switch Connection",
      command: "tablewright.switchConnection",
      arguments: [vscode.Uri.file(project.modelsFile)],
    };
    item.show();
  }

  context.subscriptions.push(
    item,
    projects.onDidChange(update),
    connections.onDidChange(update),
    vscode.workspace.onDidGrantWorkspaceTrust(update),
  );
}
