import type { Command } from "commander";
import { addCommand, type CommonOptions, projectOf } from "./options";
import { exitWithFailure, print, showPath, warn } from "./output";

export function addLanguageCommands(program: Command): void {
  addCommand(program, "format", "Lay out the models file, keeping its comments")
    .option("--check", "change nothing, and fail if the file is not formatted")
    .action(format);

  program
    .command("lsp")
    .description("Run the language server, for editors other than VS Code")
    .option("--stdio", "talk over standard input and output, which is also the default")
    .option("--clientProcessId <id>", "stop when this process is gone")
    .action(startServer);
}

async function format(options: CommonOptions & { readonly check?: true }): Promise<void> {
  const { formatProject } = await import("../project/format");
  const project = projectOf(options);
  const path = showPath(project.modelsFile);
  const { differs } = await formatProject(project, { dryRun: options.check });
  if (!differs) return print(`${path} is already formatted.`);
  if (!options.check) return print(`Formatted ${path}.`);
  warn(`${path} is not formatted. Run \`tablewright format\`.`);
  exitWithFailure();
}

/** The server is a bundle of its own beside this one, and starts when it is loaded. */
async function startServer(): Promise<void> {
  const { createRequire } = await import("node:module");
  createRequire(__filename)("./server.js");
}
