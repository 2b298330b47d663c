import { Command } from "commander";
import { version } from "../../package.json";
import { addDataCommands } from "./data-commands";
import { addExistingDatabaseCommands } from "./existing-database-commands";
import { addLanguageCommands } from "./language-commands";
import { addMakeCommands } from "./make-commands";
import { addMigrateCommands } from "./migrate-commands";
import { addCommonOptions } from "./options";
import { addTeamCommands } from "./team-commands";

/** Each command imports its use case when it runs, so that starting costs little. */
export function createProgram(): Command {
  const program = new Command("tablewright")
    .description("Model a PostgreSQL schema in one file, and migrate it safely.")
    .version(version)
    .helpCommand("help [command]", "Show help for a command")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  addMakeCommands(program.commandsGroup("Models:"));
  addMigrateCommands(program.commandsGroup("Migrations:"));
  addTeamCommands(program.commandsGroup("Checks and teamwork:"));
  addExistingDatabaseCommands(program.commandsGroup("Existing databases and prototypes:"));
  addDataCommands(program.commandsGroup("Data:"));
  addLanguageCommands(program.commandsGroup("Editing:"));
  for (const command of program.commands) addCommonOptions(command);
  return program;
}

/** A mistyped flag is quoted in the error, and its value may be a URL. */
function withoutPasswords(text: string): string {
  return text.replace(/(jdbc:|postgres(ql)?:\/\/).*(?=')/gi, "…");
}
