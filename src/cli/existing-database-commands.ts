import type { Command } from "commander";

/** import, drift, push, reset */
export function addExistingDatabaseCommands(program: Command): void {
  void program;
}
