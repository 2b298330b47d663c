import type * as vscode from "vscode";
import { registerData } from "./data/register";
import { registerDiagram } from "./diagram/register";
import { Engine } from "./engine/engine";
import { registerExistingDatabase } from "./existing-database/register";
import { Projects } from "./projects";
import { registerCommand, type Services } from "./services";
import { log } from "./ui/log";

export function activate(context: vscode.ExtensionContext): void {
  const engine = new Engine(context.asAbsolutePath("dist/engine.js"));
  context.subscriptions.push(engine);
  const projects = new Projects(engine, context.subscriptions);
  const services: Services = { context, engine, projects };

  registerCommand(services, "showLog", () => log().show());
  registerDiagram(services);
  registerExistingDatabase(services);
  registerData(services);
}
