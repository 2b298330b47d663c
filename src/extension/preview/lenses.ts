import * as vscode from "vscode";
import type { LivePreview } from "./live-preview";

/** The links above a preview, to what one does next. */
export function lensesOf({
  project,
  subject,
  page,
  wantsPassword,
}: LivePreview): vscode.CodeLens[] {
  const lens = (title: string, command: string, file = project.modelsFile): vscode.CodeLens =>
    new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
      title,
      command,
      arguments: [vscode.Uri.file(file)],
    });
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
  return lenses;
}
