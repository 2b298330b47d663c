import type { Command } from "commander";

/** format, lsp */
export function addLanguageCommands(program: Command): void {
  void program;
}
