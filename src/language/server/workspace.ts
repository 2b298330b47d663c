import type { TextDocumentItem } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { readModels } from "../../models/read-models";
import { isSamePath, pathKey } from "../../project/files/paths";
import { readTextFile } from "../../project/files/text-file";
import { loadHistory } from "../../project/history/history";
import {
  type FileRole,
  findProjects,
  projectOfFile,
  roleOfFile,
} from "../../project/locate-project";
import type { Project } from "../../project/project";
import { type FileProblem, ProjectError } from "../../project/project-error";
import type { Schema } from "../../schema/schema";
import type { Analysis } from "../analysis";
import { OpenFile } from "./open-file";

/** An open file that belongs to a project. */
export interface ProjectFile {
  readonly open: OpenFile;
  readonly project: Project;
  readonly role: FileRole;
}

/** The schema after the last migration, or else why there is none. */
export interface Migrated {
  readonly schema?: Schema;
  readonly problems: readonly FileProblem[];
}

/** The open files, and a cache of their projects and histories. */
export class Workspace {
  folders: readonly string[] = [];
  private readonly files = new Map<string, OpenFile>();
  private readonly projectFiles = new Map<string, ProjectFile | undefined>();
  private readonly histories = new Map<string, Migrated>();
  private readonly closedModels = new Map<string, Analysis>();

  /** Files that are not on a disk, such as the old side of a diff, have no project. */
  open({ uri, languageId, version, text }: TextDocumentItem): void {
    const path = pathOfUri(uri);
    if (path === undefined) return;
    this.files.set(uri, new OpenFile(TextDocument.create(uri, languageId, version, text), path));
    this.forgetAround(uri);
  }

  close(uri: string): void {
    this.forgetAround(uri);
    this.files.delete(uri);
    this.projectFiles.delete(uri);
  }

  /** The disk is only watched around open files, so what was known before may be old. */
  private forgetAround(uri: string): void {
    this.projectFiles.delete(uri);
    const file = this.projectFile(uri);
    if (file) this.forgetHistory(file.project);
  }

  get paths(): string[] {
    return [...this.files.values()].map(({ path }) => path);
  }

  get uris(): string[] {
    return [...this.files.keys()];
  }

  openFile(uri: string): OpenFile | undefined {
    return this.files.get(uri);
  }

  projectFile(uri: string): ProjectFile | undefined {
    const open = this.files.get(uri);
    if (open && !this.projectFiles.has(uri)) {
      const project = projectOfFile(open.path)?.project;
      const role = project && roleOfFile(project, open.path);
      this.projectFiles.set(uri, role && { open, project, role });
    }
    return this.projectFiles.get(uri);
  }

  migrated(project: Project): Migrated {
    let migrated = this.histories.get(project.migrationsDir);
    if (!migrated) this.histories.set(project.migrationsDir, (migrated = this.replay(project)));
    return migrated;
  }

  forgetHistory(project: Project): void {
    this.histories.delete(project.migrationsDir);
  }

  forgetDisk(): void {
    this.projectFiles.clear();
    this.histories.clear();
    this.closedModels.clear();
  }

  /** The models of every project, open or not. */
  allModels(): Analysis[] {
    const projects = [
      ...this.folders.flatMap(findProjects),
      ...this.uris.flatMap((uri) => this.projectFile(uri) ?? []),
    ];
    const paths = new Map(
      projects.map(({ project }) => [pathKey(project.modelsFile), project.modelsFile]),
    );
    return [...paths.values()].flatMap(
      (path) => this.openAt(path)?.read() ?? this.readClosed(path),
    );
  }

  private openAt(path: string): OpenFile | undefined {
    return [...this.files.values()].find((open) => isSamePath(open.path, path));
  }

  private replay(project: Project): Migrated {
    try {
      const history = loadHistory(project, (path) => this.openAt(path)?.source.getText());
      return { schema: history.schemaAt(), problems: [] };
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      return { problems: error.problems };
    }
  }

  private readClosed(path: string): Analysis | [] {
    try {
      const { text } = readTextFile(path);
      let analysis = this.closedModels.get(path);
      if (analysis?.file.document.text !== text) {
        const source = TextDocument.create(URI.file(path).toString(), "edn", 0, text);
        this.closedModels.set(path, (analysis = { source, file: readModels(text) }));
      }
      return analysis;
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      return [];
    }
  }
}

export function pathOfUri(uri: string): string | undefined {
  return uri.startsWith("file:") ? URI.parse(uri).fsPath : undefined;
}
