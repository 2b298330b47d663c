import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { Imported } from "../../project/import/import-models";
import { leftOutLines } from "../../project/import/left-out-lines";
import { projectAt } from "../../project/locate-project";
import type { Project } from "../../project/project";
import { ProjectError, throwOnErrors } from "../../project/project-error";
import { addConnection } from "../connections/commands";
import { requireTrust } from "../connections/connections";
import { saveProjectFiles } from "../documents";
import { commandFor, type Services } from "../services";
import type { CommandTarget } from "../targets";
import { log } from "../ui/log";
import { type Actions, answered, notify, relativePath, showProblems } from "../ui/messages";
import { watched } from "./watching";

/** `named` is a file of the project, as passed by the diagram of an empty models file. */
async function projectWithoutModels(
  { engine, projects }: Services,
  named?: CommandTarget,
): Promise<Project> {
  requireTrust();
  const root = named ? (await projects.choose(named)).root : await projects.chooseFolder();
  const { project, problems } = projectAt(root);
  throwOnErrors(problems);
  await saveProjectFiles(project);
  await engine.run("requireNoModels", project).catch((error: unknown) => {
    const [problem] = error instanceof ProjectError ? error.problems : [];
    if (problem?.code !== "models-exist") throw error;
    throw new ProjectError(
      `Import never overwrites models, and ${relativePath(project.modelsFile)} has some. ` +
        'Delete that file, or take over a database\'s changes with "Tablewright: Check for Drift".',
    );
  });
  return project;
}

export async function importFromDatabase(services: Services, target: CommandTarget): Promise<void> {
  const { engine, connections } = services;
  const { root } = await withChosenDatabase(services, await projectWithoutModels(services, target));
  // A new connection has changed the settings.
  const { project } = projectAt(root);
  const imported = await connections.use(project, ({ label, choice }) =>
    watched(`Importing from ${label}`, (watching) =>
      engine.run("importDatabase", project, choice, watching),
    ),
  );
  await showImported(services, project, imported, {
    "Record as Applied": commandFor("recordAsApplied", project.modelsFile),
  });
}

async function withChosenDatabase(services: Services, project: Project): Promise<Project> {
  const { all } = await services.connections.list(project);
  const servers = all
    .filter(({ choice }) => choice.kind !== "embedded")
    .map((option) => ({ label: option.name, detail: option.problem ?? option.address, option }));
  const another = {
    label: "Add Connection…",
    iconPath: new vscode.ThemeIcon("add"),
    option: undefined,
  };
  const options = { title: "Import from Database", placeHolder: "The database is only read" };
  const { option } =
    servers.length === 0
      ? another
      : await answered(vscode.window.showQuickPick([...servers, another], options));
  await (option
    ? services.connections.switchTo(project, option)
    : addConnection(services, project));
  return project;
}

export async function importFromFile(services: Services, target: CommandTarget): Promise<void> {
  const project = await projectWithoutModels(services);
  const options = {
    title: "Import from a SQL Dump or DBML",
    defaultUri: vscode.Uri.file(project.root),
    filters: { "SQL or DBML": ["sql", "dbml"] },
  };
  const [file] =
    target instanceof vscode.Uri ? [target] : await answered(vscode.window.showOpenDialog(options));
  if (!file) return;
  const imported = await watched(`Importing ${relativePath(file.fsPath)}`, (watching) =>
    services.engine.run("importFile", project, file.fsPath, watching),
  );
  await showImported(services, project, imported, {});
}

async function showImported(
  { projects }: Services,
  project: Project,
  imported: Imported,
  next: Actions,
): Promise<void> {
  await projects.refresh();
  await vscode.window.showTextDocument(vscode.Uri.file(project.modelsFile), { preview: false });
  await commandFor("openDiagram", project.modelsFile)();
  showProblems([...imported.problems, ...imported.warnings]);
  const lines = leftOutLines(imported);
  if (lines.length > 0) log().warn(lines.join("\n"));
  const count = [...imported.unmodelled, ...imported.ignored].reduce(
    (sum, { dependants }) => sum + 1 + dependants.length,
    0,
  );
  notify("info", `Imported ${imported.summary}.`, imported.migration === undefined ? {} : next);
  if (count > 0)
    notify("warn", `${counted(count, "thing")} could not be imported.`, {
      "Show Which": () => log().show(),
    });
}
