import type * as vscode from "vscode";
import { registerConnectionCommands } from "./connections/commands";
import { Connections } from "./connections/connections";
import { registerStatusBar } from "./connections/status-bar";
import { registerData } from "./data/register";
import { registerDiagram } from "./diagram/register";
import { Engine } from "./engine/engine";
import { registerExistingDatabase } from "./existing-database/register";
import { registerLanguageServer } from "./language/register";
import { registerMigrations } from "./migrations/register";
import { registerPreview } from "./preview/register";
import { Projects } from "./projects";
import { registerCommand, type Services } from "./services";
import { log } from "./ui/log";
import { registerSqlDocuments } from "./ui/show-sql";

export function activate(context: vscode.ExtensionContext): void {
  const engine = new Engine(context.asAbsolutePath("dist/engine.js"));
  context.subscriptions.push(engine);
  const projects = new Projects(engine, context.subscriptions);
  const connections = new Connections(engine, context);
  const services: Services = { context, engine, projects, connections };

  registerCommand(services, "showLog", () => log().show());
  registerSqlDocuments(context.subscriptions);
  registerStatusBar(services);
  registerConnectionCommands(services);
  registerMigrations(services);
  registerPreview(services);
  registerDiagram(services);
  registerExistingDatabase(services);
  registerData(services);
  registerLanguageServer(services);
}
