import type * as vscode from "vscode";
import type { SchemaPair } from "../../diagram/session/source";
import { openDiagram } from "./open-diagram";

/** Shows `after` on the diagram, read-only, with its differences from `before` highlighted. */
export async function showComparison(modelsUri: vscode.Uri, comparison: SchemaPair): Promise<void> {
  // A list of the differences opens next, and must keep the focus.
  const diagram = await openDiagram(modelsUri, { preserveFocus: true });
  await diagram.compare(comparison);
}
