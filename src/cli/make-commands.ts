import { type Command, Option } from "commander";
import { ONE_LINE_USAGE } from "../models/edit/one-line-edits";
import type { ModelsChange } from "../project/make/edit-models";
import { ProjectError } from "../project/project-error";
import { migrateAll } from "./migrate-commands";
import {
  addCommand,
  collect,
  type CommonOptions,
  connectionsOf,
  projectOf,
  yesOption,
} from "./options";
import { print, printList, printProblems, showPath, warn } from "./output";
import { printHazards, printSql } from "./print-preview";
import { questionerFor } from "./questioners";

interface MakeFlags extends CommonOptions {
  readonly name?: string;
  readonly type?: "auto" | "empty-sql";
  readonly edit?: readonly string[];
  /** `--no-rename` may come with `--rename`, so both are gathered by `addGeneratingOptions`. */
  readonly renames?: readonly string[];
  readonly noRename?: true;
  readonly repeatHints?: true;
  readonly dryRun?: true;
  readonly migrate?: true;
  readonly yes?: true;
}

export function addMakeCommands(program: Command): void {
  addCommand(program, "init", "Create a models file to start from").action(init);

  addGeneratingOptions(addCommand(program, "make", "Generate a migration from the models"))
    .addOption(
      new Option("--type <type>", "empty-sql is for SQL by hand").choices(["auto", "empty-sql"]),
    )
    .option("-e, --edit <line>", "first change the models; may be repeated", collect)
    .option("--repeat-hints", "apply hints that the last migration holds too")
    .addHelpText("after", () => `\nEdits:\n${ONE_LINE_USAGE.map((line) => `  ${line}`).join("\n")}`)
    .action((flags: MakeFlags) =>
      flags.type === "empty-sql" ? makeSql(flags) : make(flags, { edits: flags.edit }),
    );

  addGeneratingOptions(addCommand(program, "model", "Add a model, and generate its migration"))
    .argument("<name>", "the model, such as post")
    .argument("[columns...]", "such as title:text author:references")
    .addOption(
      new Option("--no-make", "only add it to the models").conflicts(["dryRun", "migrate", "name"]),
    )
    .action(addModel);
}

function addGeneratingOptions(command: Command): Command {
  const renames: string[] = [];
  return command
    .option("--name <name>", "the migration's name, after its number")
    .option(
      "--rename <old=new>",
      "model.old=new for a column, old=new for a table; may be repeated",
    )
    .option("--no-rename", "what is not named by --rename or a hint is dropped and added")
    .on("option:rename", (pair: string) => {
      renames.push(pair);
      command.setOptionValue("renames", renames);
    })
    .on("option:no-rename", () => command.setOptionValue("noRename", true))
    .addOption(new Option("--dry-run", "show the SQL, and write nothing").conflicts("migrate"))
    .option("--migrate", "then apply it")
    .addOption(yesOption("with --migrate: go on even on a protected connection"));
}

async function init(flags: CommonOptions): Promise<void> {
  const { initProject } = await import("../project/init");
  print(`Created models file: ${showPath(await initProject(projectOf(flags)))}`);
  print("Edit it, then run `tablewright make` and `tablewright migrate`.");
}

async function make(flags: MakeFlags, change: ModelsChange): Promise<void> {
  const project = projectOf(flags);
  const connections = flags.migrate ? await connectionsOf(project, flags) : [];
  const { makeMigration } = await import("../project/make/make");
  const { name, renames, repeatHints, dryRun, noRename } = flags;
  const questioner = dryRun && !noRename ? undefined : questionerFor(flags);
  const options = { ...change, name, renames, repeatHints, dryRun, questioner };
  const { migration, warnings } = await makeMigration(project, options);

  if (!migration) print("There are no changes in models.");
  else {
    print(`${dryRun ? "Would create" : "Created"} migration: ${showPath(migration.path)}`);
    printList("Actions:", migration.actions);
    if (dryRun) printSql(migration);
    else printHazards(migration);
    if (migration.leavesAutomigrate) warn(migration.leavesAutomigrate);
  }
  printProblems(warnings);
  await migrateAll(project, connections, { yes: flags.yes });
}

async function makeSql(flags: MakeFlags): Promise<void> {
  if (flags.name === undefined) {
    throw new ProjectError("A SQL migration needs a name: add --name, such as --name add-rows.");
  }
  if (flags.edit ?? flags.renames ?? flags.dryRun ?? flags.migrate) {
    throw new ProjectError(
      "--type empty-sql writes an empty file, and goes without --edit, --rename, --dry-run and --migrate.",
    );
  }
  const { makeSqlMigration } = await import("../project/make/make-sql");
  const { path } = await makeSqlMigration(projectOf(flags), flags.name);
  print(`Created migration: ${showPath(path)}`);
}

async function addModel(
  name: string,
  columns: readonly string[],
  flags: MakeFlags & { readonly make: boolean },
): Promise<void> {
  const change = { newModel: { name, columns } };
  if (flags.make) return make(flags, change);
  const project = projectOf(flags);
  const { changeModels } = await import("../project/make/edit-models");
  await changeModels(project, change);
  print(`Added ${name} to ${showPath(project.modelsFile)}.`);
}
