import { Command } from "commander";
import { version } from "../../package.json";
import { addDataCommands } from "./data-commands";
import { addExistingDatabaseCommands } from "./existing-database-commands";
import { addLanguageCommands } from "./language-commands";

/** Each command imports its use case when it runs, so that starting costs little. */
export function createProgram(): Command {
  const program = new Command("tablewright")
    .description("Model a PostgreSQL schema in one file, and migrate it safely.")
    .version(version)
    .exitOverride();
  addExistingDatabaseCommands(program.commandsGroup("Existing databases and prototypes:"));
  addDataCommands(program.commandsGroup("Data:"));
  addLanguageCommands(program.commandsGroup("Editing:"));
  return program;
}
