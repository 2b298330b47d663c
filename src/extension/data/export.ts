import * as vscode from "vscode";
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS } from "../../project/export/formats";
import type { Project } from "../../project/project";
import { unsavedModels } from "../documents";
import type { Services } from "../services";
import { answered } from "../ui/messages";

/** Opens the export as a new document, for the user to save or copy. */
export async function exportSchema({ engine }: Services, project: Project): Promise<void> {
  const items = EXPORT_FORMAT_NAMES.map((format) => ({ format, ...EXPORT_FORMATS[format] }));
  const options = { title: "Export the schema", placeHolder: "Choose a format" };
  const { format, language } = await answered(vscode.window.showQuickPick(items, options));
  const text = await engine.run("exportModels", project, format, unsavedModels(project));
  const isKnown = (await vscode.languages.getLanguages()).includes(language);
  const document = await vscode.workspace.openTextDocument({
    content: `${text}\n`,
    language: isKnown ? language : "plaintext",
  });
  await vscode.window.showTextDocument(document);
}
