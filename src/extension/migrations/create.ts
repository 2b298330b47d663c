// The commands that write files, and need no database.
import { dirname } from "node:path";
import * as vscode from "vscode";
import { isFile, isFolder } from "../../project/files/text-file";
import { projectAt } from "../../project/locate-project";
import { hazardsOf } from "../../project/preview";
import type { Project } from "../../project/project";
import { throwOnErrors } from "../../project/project-error";
import { openModels, saveProjectFiles } from "../documents";
import { commandFor, type Services } from "../services";
import { log } from "../ui/log";
import { answered, notify, relativePath, showProblems } from "../ui/messages";
import { editorQuestioner } from "../ui/questioner";

export async function newModelsFile({ engine, projects }: Services): Promise<void> {
  const { project, problems } = projectAt(await projects.chooseFolder());
  throwOnErrors(problems);
  const existed = isFile(project.modelsFile);
  if (!existed) {
    await createFolders(dirname(project.modelsFile));
    await engine.run("initProject", project);
  }
  await projects.refresh();
  await vscode.window.showTextDocument(vscode.Uri.file(project.modelsFile), { preview: false });
  const path = relativePath(project.modelsFile);
  notify("info", existed ? `This folder has its models in ${path} already.` : `Created ${path}.`, {
    "Open Diagram": commandFor("openDiagram", project.modelsFile),
    "Generate Migration": commandFor("generateMigration", project.modelsFile),
  });
}

/** One by one: on Linux, VS Code's watcher misses a folder that is made along with its parent. */
async function createFolders(folder: string): Promise<void> {
  if (isFolder(folder) || dirname(folder) === folder) return;
  await createFolders(dirname(folder));
  await vscode.workspace.fs.createDirectory(vscode.Uri.file(folder));
}

export async function generateMigration(
  { engine, projects }: Services,
  project: Project,
): Promise<void> {
  await saveProjectFiles(project);
  const { migration, warnings } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: "Generating a migration" },
    () =>
      engine.run("makeMigration", project, {
        questioner: editorQuestioner,
        models: openModels(project),
      }),
  );
  showProblems(warnings);
  if (!migration) return notify("info", "The models have no changes that need a migration.");

  projects.noticeMigrations(project);
  for (const action of migration.actions) log().info(action);
  const losses = hazardsOf(migration.script).filter(({ kind }) => kind === "loses-data");
  const [first, second] = losses;
  const warning = first ? ` It loses data: ${first.message}${second ? " And more." : ""}` : "";
  const note = migration.leavesAutomigrate ? ` ${migration.leavesAutomigrate}` : "";
  notify(first ? "warn" : "info", `Created ${migration.fileName}.${warning}${note}`, {
    "Preview SQL": commandFor("previewSql", migration.path),
    ...(vscode.workspace.isTrusted ? { Migrate: commandFor("migrate", migration.path) } : {}),
  });
}

export async function newSqlMigration(
  { engine, projects }: Services,
  project: Project,
): Promise<void> {
  const name = await answered(
    vscode.window.showInputBox({
      title: "New SQL Migration",
      prompt: "What will it do? This becomes the name of its file.",
      placeHolder: "fill in missing emails",
      validateInput: (text) => (text.trim() === "" ? "Give it a name." : undefined),
    }),
  );
  const { path } = await engine.run("makeSqlMigration", project, name.trim());
  projects.noticeMigrations(project);
  await vscode.window.showTextDocument(vscode.Uri.file(path), { preview: false });
}
