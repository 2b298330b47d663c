import * as vscode from "vscode";
import { registerCommand, type Services } from "../services";
import { openDiagram, VIEW_TYPE } from "./open-diagram";
import { resolvePanel } from "./panel";

export function registerDiagram(services: Services): void {
  const provider: vscode.CustomTextEditorProvider = {
    resolveCustomTextEditor: (document, panel) => resolvePanel(services, document, panel),
  };
  services.context.subscriptions.push(
    // A hidden diagram keeps its view, selection and layout undo, none of which is saved.
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, {
      webviewOptions: { retainContextWhenHidden: true },
    }),
  );
  registerCommand(services, "openDiagram", async (target) => {
    const { modelsFile } = await services.projects.choose(target);
    await openDiagram(vscode.Uri.file(modelsFile));
  });
}
