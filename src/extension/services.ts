import * as vscode from "vscode";
import type { Engine } from "./engine/engine";
import type { CommandTarget, Projects } from "./projects";
import { showingErrors } from "./ui/messages";

/** What the parts of the extension share. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly engine: Engine;
  readonly projects: Projects;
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
