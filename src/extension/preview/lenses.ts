import * as vscode from "vscode";
import { ABRIDGED } from "../../project/preview";
import type { LivePreview } from "./live-preview";
import { previewUri } from "./uri";

function lensTo(title: string, command: string, uri: vscode.Uri): vscode.CodeLens {
  return new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title, command, arguments: [uri] });
}

/** The code lenses above a preview, with the commands that come next. */
export function lensesOf({
  project,
  subject,
  page,
  wantsPassword,
}: LivePreview): vscode.CodeLens[] {
  const lens = (title: string, command: string, file = project.modelsFile): vscode.CodeLens =>
    lensTo(title, command, vscode.Uri.file(file));
  const lenses = wantsPassword ? [lens("Enter Password…", "tablewright.testConnection")] : [];
  if (subject.kind === "migration") {
    const { path, direction } = subject;
    lenses.push(
      direction === "forward"
        ? lens("Show Backward SQL", "tablewright.previewBackward", path)
        : lens("Show Forward SQL", "tablewright.previewSql", path),
      lens("Open Migration File", "vscode.open", path),
    );
  } else if (subject.kind === "pending") {
    if (page.hasSql) lenses.push(lens("Migrate", "tablewright.migrate"));
  } else if (page.hasSql) lenses.push(lens("Generate Migration", "tablewright.generateMigration"));
  else if (page.lines.length > 0)
    lenses.push(lens("Preview Pending Migrations", "tablewright.previewSql"));
  if (page.lines.some(({ text }) => text.startsWith(ABRIDGED))) {
    const whole = previewUri(project, { ...subject, withSafeguards: true });
    lenses.push(lensTo("Show Whole SQL", "vscode.open", whole));
  }
  return lenses;
}
