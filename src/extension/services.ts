import * as vscode from "vscode";
import type { Project } from "../project/project";
import type { Connections } from "./connections/connections";
import type { Engine } from "./engine/engine";
import type { Projects } from "./projects";
import type { CommandTarget } from "./targets";
import { showingErrors } from "./ui/messages";

export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly engine: Engine;
  readonly projects: Projects;
  readonly connections: Connections;
}

/** Registers `tablewright.<name>`. Whatever the handler throws is shown to the user. */
export function registerCommand(
  { context }: Services,
  name: string,
  handler: (target: CommandTarget) => unknown,
): void {
  const run = (target: CommandTarget): Promise<unknown> => showingErrors(() => handler(target));
  context.subscriptions.push(vscode.commands.registerCommand(`tablewright.${name}`, run));
}

/** For a button: runs `tablewright.<name>` on a file of a project. */
export function commandFor(name: string, file: string): () => unknown {
  return () => vscode.commands.executeCommand(`tablewright.${name}`, vscode.Uri.file(file));
}

/** Registers a command that works on one project: that of its argument, or the user's choice. */
export function registerProjectCommand(
  services: Services,
  name: string,
  handler: (services: Services, project: Project, target: CommandTarget) => unknown,
): void {
  registerCommand(services, name, async (target) =>
    handler(services, await services.projects.choose(target), target),
  );
}
