import * as vscode from "vscode";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";
import { SETTINGS_FILE } from "../../project/settings";
import { saveProjectFiles } from "../documents";
import { registerProjectCommand, type Services } from "../services";
import { actionEntry, type PickItem } from "../ui/entries";
import { answered, notify } from "../ui/messages";
import { withProgress } from "../ui/progress";
import { askPassword, requireTrust } from "./connections";
import { iconOf } from "./status-bar";

export function registerConnectionCommands(services: Services): void {
  registerProjectCommand(services, "switchConnection", switchConnection);
  registerProjectCommand(services, "addConnection", addConnection);
  registerProjectCommand(services, "testConnection", testConnection);
  registerProjectCommand(services, "setPassword", setPassword);
}

async function switchConnection(services: Services, project: Project): Promise<void> {
  requireTrust();
  const { all, current } = await services.connections.list(project);
  const databases = all.map((option): PickItem => {
    const marks = [option.id === current.id && "current", option.protected && "protected"];
    return {
      label: option.name,
      iconPath: new vscode.ThemeIcon(iconOf(option)),
      description: marks.filter(Boolean).join(", "),
      detail: option.problem ?? option.address ?? "PostgreSQL inside VS Code. It needs no server.",
      run: () => services.connections.switchTo(project, option),
    };
  });
  const action = (icon: string, label: string, run: typeof addConnection): PickItem =>
    actionEntry(icon, label, () => run(services, project));
  const entries = [
    ...databases,
    { label: "", kind: vscode.QuickPickItemKind.Separator },
    action("add", "Add Connection…", addConnection),
    action("plug", "Test Connection", testConnection),
    ...(current.takesPassword ? [action("key", "Set Password…", setPassword)] : []),
  ];
  const options = { title: "Database to Migrate", placeHolder: `Now ${current.label}` };
  await (await answered(vscode.window.showQuickPick<PickItem>(entries, options))).run?.();
}

export async function addConnection(services: Services, project: Project): Promise<void> {
  requireTrust();
  const { engine, connections, projects } = services;
  const url = await askUrl(services, project);
  const name = await askName(project);
  const guarded = await askWhetherProtected();

  await saveProjectFiles(project);
  const password = await engine.run("saveConnection", project, { name, url, protected: guarded });
  await projects.refresh();
  const updated = await projects.choose(vscode.Uri.file(project.modelsFile));
  const added = (await connections.list(updated)).all.find(
    ({ choice }) => choice.kind === "named" && choice.name === name,
  );
  if (!added) throw new ProjectError(`${SETTINGS_FILE} has no connection named ${name}.`);
  if (password !== undefined) await connections.storePassword(updated, added, password);
  await connections.switchTo(updated, added);
  await testConnection(services, updated);
}

async function askUrl({ engine }: Services, project: Project): Promise<string> {
  const url = vscode.window.showInputBox({
    title: "Add Connection (1/3)",
    prompt: `The database's URL. It goes into ${SETTINGS_FILE}, without its password.`,
    placeHolder: "postgres://user@localhost:5432/database",
    ignoreFocusOut: true,
    validateInput: (text) => engine.run("problemWithUrl", project, text.trim()),
  });
  return (await answered(url)).trim();
}

function askName({ settings }: Project): Promise<string> {
  const taken = settings.connections.map(({ name }) => name);
  return answered(
    vscode.window.showInputBox({
      title: "Add Connection (2/3)",
      prompt: "A name for it, such as dev or staging.",
      value: taken.includes("dev") ? "" : "dev",
      ignoreFocusOut: true,
      validateInput(text) {
        if (taken.includes(text)) return `There is a connection named ${text} already.`;
        if (/^\p{L}[\p{L}\d_-]*$/u.test(text)) return undefined;
        return "Use letters, digits, - and _, starting with a letter.";
      },
    }),
  );
}

async function askWhetherProtected(): Promise<boolean> {
  const kinds = [
    { label: "Development", detail: "Asks only before data is lost.", guarded: false },
    {
      label: "Protected",
      detail: "Asks before every migration, and refuses push, reset and sample rows.",
      guarded: true,
    },
  ];
  const options = {
    title: "Add Connection (3/3)",
    placeHolder: "What kind of database is it?",
    ignoreFocusOut: true,
  };
  return (await answered(vscode.window.showQuickPick(kinds, options))).guarded;
}

function testConnection({ engine, connections }: Services, project: Project): Promise<void> {
  return connections.use(project, async ({ label, choice }) => {
    const { version } = await withProgress(`Connecting to ${label}`, ({ signal }) =>
      engine.run("testConnection", project, choice, signal),
    );
    notify("info", `Connected to ${label}: PostgreSQL ${version}.`);
  });
}

async function setPassword({ connections }: Services, project: Project): Promise<void> {
  const connection = await connections.connectionFor(project);
  if (!connection.takesPassword) {
    const reason = connection.address ? "has a password in its URL" : "needs no password";
    throw new ProjectError(`${connection.name} ${reason}.`);
  }
  const password = await askPassword(connection, "Leave it empty to forget the stored one.");
  await connections.storePassword(project, connection, password);
}
