import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import * as vscode from "vscode";
import { isSamePath, pathFrom } from "../project/files/paths";
import { isFile } from "../project/files/text-file";
import { projectAt, projectOfFile, roleOfFile } from "../project/locate-project";
import type { Project } from "../project/project";
import { ProjectError, throwOnErrors } from "../project/project-error";
import { SETTINGS_FILE } from "../project/settings";
import type { Engine } from "./engine/engine";
import { activePath, type CommandTarget, pathOfTarget } from "./targets";
import { answered, relativePath, showingErrors } from "./ui/messages";

export function projectName({ root }: Project): string {
  const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(root));
  return folder && isSamePath(folder.uri.fsPath, root) ? folder.name : relativePath(root);
}

export function isSameProject(a: Project, b: Project | undefined): boolean {
  return b !== undefined && isSamePath(a.modelsFile, b.modelsFile);
}

/** The projects of the workspace, kept in step with the disk. */
export class Projects {
  all: readonly Project[] = [];
  private lastUsed?: Project;
  private search: Promise<void>;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly modelsChanged = new vscode.EventEmitter<Project>();
  private readonly migrationsChanged = new vscode.EventEmitter<Project>();
  /** The list of projects, their settings, or the current one has changed. */
  readonly onDidChange = this.changed.event;
  /** A project's models have changed, on disk or in an editor. */
  readonly onDidChangeModels = this.modelsChanged.event;
  readonly onDidChangeMigrations = this.migrationsChanged.event;

  constructor(
    private readonly engine: Engine,
    subscriptions: vscode.Disposable[],
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher("**/*");
    const followActiveTab = (): void => this.follow(activePath());
    subscriptions.push(
      watcher,
      watcher.onDidCreate((uri) => this.noticeFile(uri.fsPath, true)),
      watcher.onDidDelete((uri) => this.noticeFile(uri.fsPath, true)),
      watcher.onDidChange((uri) => this.noticeFile(uri.fsPath, false)),
      vscode.workspace.onDidChangeTextDocument(({ document: { uri } }) => {
        const project = this.all.find(({ modelsFile }) => isSamePath(modelsFile, uri.fsPath));
        if (project && uri.scheme === "file") this.modelsChanged.fire(project);
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.refresh()),
      vscode.window.tabGroups.onDidChangeTabs(followActiveTab),
      vscode.window.tabGroups.onDidChangeTabGroups(followActiveTab),
    );
    // The search starts the engine's thread, which activation need not wait for.
    this.search = setImmediate().then(() => this.find());
  }

  /** The project that the user was last in, which the status bar is about. */
  get current(): Project | undefined {
    return this.all.find((project) => isSameProject(project, this.lastUsed)) ?? this.all[0];
  }

  /** The project that a command works on, with its current settings. It may prompt the user. */
  async choose(target?: CommandTarget): Promise<Project> {
    const path = pathOfTarget(target);
    const named = path === undefined ? undefined : projectOfFile(path)?.project;
    const { project, problems } = projectAt((named ?? (await this.chooseUnnamed())).root);
    throwOnErrors(problems);
    this.use(project);
    return project;
  }

  /** A folder of the workspace to start a project in. It may prompt the user. */
  async chooseFolder(): Promise<string> {
    const [first, second] = vscode.workspace.workspaceFolders ?? [];
    if (!first) throw new ProjectError("Open a folder first: the project's files go there.");
    return (second ? await answered(vscode.window.showWorkspaceFolderPick()) : first).uri.fsPath;
  }

  /** Looks for projects again. Call it after creating one. */
  refresh(): Promise<void> {
    this.search = this.search.then(() => this.find());
    return this.search;
  }

  /** Call it after writing a migration: VS Code's watcher can miss changes in a new folder. */
  noticeMigrations(project: Project): void {
    this.migrationsChanged.fire(project);
  }

  private async chooseUnnamed(): Promise<Project> {
    await this.search;
    if (this.all.length === 0) await this.refresh();
    const [first, second] = this.all;
    if (!first) {
      throw new ProjectError('There is no models file here. Run "Tablewright: New Models File".');
    }
    const active = this.ownerOf(activePath());
    if (active || !second) return active ?? first;
    const items = this.all.map((project) => ({
      label: projectName(project),
      description: relativePath(project.modelsFile),
      project,
    }));
    return (await answered(vscode.window.showQuickPick(items, { title: "Which project?" })))
      .project;
  }

  private async find(): Promise<void> {
    const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
    const open = vscode.workspace.textDocuments.map(({ uri }) => uri).filter(isEdnOnDisk);
    const files = open.map(({ fsPath }) => fsPath);
    this.all = (await showingErrors(() => this.engine.run("projectsIn", folders, files))) ?? [];
    this.lastUsed = this.ownerOf(activePath()) ?? this.lastUsed;
    setContext("hasProject", this.all.length > 0);
    // `when` clauses negate this key, so that they hold before the extension has set it.
    setContext(
      "everyFolderHasModels",
      folders.every((folder) => this.hasModelsAt(folder)),
    );
    setContext(
      "modelsFiles",
      this.all.map(({ modelsFile }) => asResourcePath(modelsFile)),
    );
    setContext(
      "migrationFolders",
      this.all.map(({ migrationsDir }) => asResourcePath(migrationsDir)),
    );
    this.changed.fire();
  }

  private hasModelsAt(folder: string): boolean {
    return this.all.some(({ root, modelsFile }) => isSamePath(root, folder) && isFile(modelsFile));
  }

  private noticeFile(path: string, cameOrWent: boolean): void {
    const name = basename(path);
    const holdsProject =
      cameOrWent && this.all.some(({ modelsFile }) => isWithin(path, modelsFile));
    if (name === SETTINGS_FILE || (cameOrWent && name === "models.edn") || holdsProject) {
      void this.refresh();
    }
    for (const project of this.all) {
      const role = roleOfFile(project, path);
      if (role === "models") this.modelsChanged.fire(project);
      else if (role === "migration" || isSamePath(path, project.migrationsDir)) {
        this.migrationsChanged.fire(project);
      } else if (name === ".env" && isWithin(project.root, path)) this.changed.fire();
    }
  }

  private follow(path: string | undefined): void {
    const project = this.ownerOf(path);
    if (project) this.use(project);
    else if (path?.endsWith(".edn") && projectOfFile(path)) void this.refresh();
  }

  private use(project: Project): void {
    const before = this.current;
    this.lastUsed = project;
    if (!isSameProject(project, before)) this.changed.fire();
  }

  private ownerOf(path: string | undefined): Project | undefined {
    return path === undefined ? undefined : this.all.find((one) => roleOfFile(one, path));
  }
}

/** Not by prefix: on Windows, one path comes with `C:` and another with `c:`. */
function isWithin(folder: string, path: string): boolean {
  return pathFrom(folder, path) !== path;
}

function isEdnOnDisk(uri: vscode.Uri): boolean {
  return uri.scheme === "file" && uri.path.endsWith(".edn");
}

/** A path as `resourcePath` has it in the `when` clauses of package.json. */
function asResourcePath(path: string): string {
  const uri = vscode.Uri.file(path);
  return vscode.env.remoteName === undefined ? uri.fsPath : uri.path;
}

function setContext(key: string, value: unknown): void {
  void vscode.commands.executeCommand("setContext", `tablewright.${key}`, value);
}
