import type { Command } from "commander";

/** seed, export */
export function addDataCommands(program: Command): void {
  void program;
}
