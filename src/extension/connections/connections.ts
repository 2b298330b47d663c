import * as vscode from "vscode";
import { ConnectionError } from "../../database/errors";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";
import type { Engine } from "../engine/engine";
import { answered } from "../ui/messages";
import { withProgress } from "../ui/progress";
import type { ConnectionOption } from "./jobs";

/** Tracks which database each project works on. All access to a database goes through it. */
export class Connections {
  private readonly changed = new vscode.EventEmitter<Project>();
  /** A project has switched to another database, or its database has been changed. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly engine: Engine,
    private readonly context: vscode.ExtensionContext,
  ) {}

  list(project: Project): Promise<{ all: readonly ConnectionOption[]; current: ConnectionOption }> {
    const chosenId = this.context.workspaceState.get<string>(stateKey(project));
    return this.engine.run("connectionsOf", project, chosenId);
  }

  /** The name of the project's database, if it has one and the workspace is trusted. */
  async nameFor(project: Project): Promise<string | undefined> {
    if (!vscode.workspace.isTrusted) return undefined;
    return this.list(project).then(
      ({ current }) => current.name,
      () => undefined,
    );
  }

  async switchTo(project: Project, { id }: ConnectionOption): Promise<void> {
    await this.context.workspaceState.update(stateKey(project), id);
    this.changed.fire(project);
  }

  databaseChanged(project: Project): void {
    this.changed.fire(project);
  }

  /**
   * Runs `work` on the project's database. If the server wants a password, it asks for one, and
   * runs `work` again.
   */
  async use<T>(project: Project, work: (connection: ConnectionOption) => Promise<T>): Promise<T> {
    const connection = await this.connectionFor(project);
    try {
      return await work(connection);
    } catch (error) {
      if (!needsPassword(error) || !connection.takesPassword) throw error;
      const password = await this.askUntilAccepted(
        project,
        connection,
        "The server wants a password.",
      );
      await this.storePassword(project, connection, password);
      return work(withPassword(connection, password));
    }
  }

  private async askUntilAccepted(
    project: Project,
    connection: ConnectionOption,
    prompt: string,
  ): Promise<string> {
    const password = await askPassword(connection, prompt);
    const { label, choice } = withPassword(connection, password);
    try {
      await withProgress(`Connecting to ${label}`, ({ signal }) =>
        this.engine.run("testConnection", project, choice, signal),
      );
      return password;
    } catch (error) {
      if (!needsPassword(error)) throw error;
      return this.askUntilAccepted(project, connection, "That password was not accepted.");
    }
  }

  /** The project's database with its stored password, for work that must not ask anything. */
  async connectionFor(project: Project): Promise<ConnectionOption> {
    requireTrust();
    const { current } = await this.list(project);
    if (current.problem !== undefined) throw new ProjectError(current.problem);
    if (!current.takesPassword) return current;
    return withPassword(current, await this.context.secrets.get(secretKey(current)));
  }

  /** An empty password forgets the stored one. */
  async storePassword(project: Project, option: ConnectionOption, password = ""): Promise<void> {
    if (password === "") await this.context.secrets.delete(secretKey(option));
    else await this.context.secrets.store(secretKey(option), password);
    this.changed.fire(project);
  }
}

export function requireTrust(): void {
  if (vscode.workspace.isTrusted) return;
  throw new ProjectError("Tablewright connects to no database until you trust this workspace.");
}

export function needsPassword(error: unknown): error is ConnectionError {
  return error instanceof ConnectionError && error.kind === "password";
}

export function askPassword({ label }: ConnectionOption, prompt: string): Promise<string> {
  const title = `Password for ${label}`;
  const placeHolder = "It is kept in VS Code's secret storage, never in a file";
  return answered(
    vscode.window.showInputBox({
      title,
      prompt,
      placeHolder,
      password: true,
      ignoreFocusOut: true,
    }),
  );
}

function withPassword(option: ConnectionOption, password: string | undefined): ConnectionOption {
  const { choice } = option;
  return choice.kind === "embedded" ? option : { ...option, choice: { ...choice, password } };
}

function stateKey({ modelsFile }: Project): string {
  return `connection:${modelsFile}`;
}

/** Keyed by address, not name, so that settings that point elsewhere don't get the password. */
function secretKey({ address }: ConnectionOption): string {
  return `password:${address}`;
}
