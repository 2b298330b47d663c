import type { CodeLens, Command, Range } from "vscode-languageserver";
import { basename } from "node:path";
import { counted } from "../../models/problems";
import { LOSES_DATA, type Pending } from "../pending";

/** The state of the models compared with their migrations. */
export type ModelsStatus =
  | { readonly kind: "pending"; readonly pending: Pending }
  | { readonly kind: "broken-models"; readonly errors: number }
  | { readonly kind: "broken-history"; readonly path: string };

const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** There is always a lens, so that the text does not jump as the user types. */
export function modelsLenses(uri: string, status: ModelsStatus, hasCommands = true): CodeLens[] {
  return modelsCommands(uri, status, hasCommands).map((command) => ({ range: TOP, command }));
}

function modelsCommands(uri: string, status: ModelsStatus, hasCommands: boolean): Command[] {
  if (status.kind === "broken-models") {
    return [label(`Fix ${counted(status.errors, "error")} to see the changes`)];
  }
  const preview = { command: "tablewright.previewChanges", arguments: [uri] };
  if (status.kind === "broken-history") {
    // Running the command shows the whole problem, with a link to its position.
    const title = `Cannot read the migrations: see ${basename(status.path)}`;
    return [hasCommands ? { ...preview, title } : label(title)];
  }
  const { changes, marks } = status.pending;
  if (changes === 0) return [label("No changes")];
  const warning = marks.some(({ code }) => code === LOSES_DATA) ? ", with data loss" : "";
  const summary = counted(changes, "change") + warning;
  if (!hasCommands) return [label(summary)];
  return [
    { ...preview, title: `${summary}: Preview` },
    { title: "Generate", command: "tablewright.generateMigration", arguments: [uri] },
  ];
}

function label(title: string): Command {
  return { title, command: "" };
}

export function migrationLenses(uri: string): CodeLens[] {
  const command = { title: "Preview SQL", command: "tablewright.previewSql", arguments: [uri] };
  return [{ range: TOP, command }];
}
