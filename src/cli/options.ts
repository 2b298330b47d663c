// The flags that commands share, and the project and connections that they select.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Connection, ConnectionChoice } from "../project/connections/connection";
import { locateProject } from "../project/locate-project";
import type { Project, ProjectOverrides } from "../project/project";
import { ProjectError } from "../project/project-error";

export interface CommonOptions extends ProjectOverrides {
  readonly url?: string;
  readonly jdbcUrl?: string;
  readonly jdbcUrlEnvVar?: string;
  readonly connection?: readonly string[];
  readonly embedded?: true;
}

export function addCommand(program: Command, name: string, description: string): Command {
  return program.command(name).description(description);
}

/** Every command accepts these flags, so that a script can pass the same ones to all. */
export function addCommonOptions(command: Command): void {
  command
    .optionsGroup("Connection:")
    .option("-c, --connection <name>", "a connection named in tablewright.edn", collect)
    .option("--url <url>", "postgres://… or jdbc:postgresql://…")
    .option("--jdbc-url <url>", "the same as --url")
    .option("--jdbc-url-env-var <name>", "the variable that holds the URL (default: DATABASE_URL)")
    .option("--embedded", "the project's embedded database, which the editor uses too")
    .optionsGroup("Project:")
    .option("--resources-dir <folder>", "the resources folder (default: resources)", notEmpty)
    .option("--models-file <file>", "relative to the resources folder", notEmpty)
    .option("--migrations-dir <folder>", "relative to the resources folder", notEmpty)
    .option("--migrations-table <name>", "(default: automigrate_migrations)", notEmpty);
}

export function yesOption(description = "answer yes instead of asking"): Option {
  return new Option("-y, --yes", description);
}

export function jsonOption(): Option {
  return new Option("--json", "print the result as JSON");
}

/** Gathers the values of a flag that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, such as 3.");
}

export function notEmpty(text: string): string {
  if (text.trim() !== "") return text;
  throw new InvalidArgumentError("It must not be empty.");
}

export function projectOf(options: CommonOptions): Project {
  const { resourcesDir, modelsFile, migrationsDir, migrationsTable } = options;
  return locateProject(process.cwd(), { resourcesDir, modelsFile, migrationsDir, migrationsTable });
}

/** Every database that the flags name. */
export async function namedConnections(
  project: Project,
  options: CommonOptions,
): Promise<Connection[]> {
  const { resolveConnection } = await import("../project/connections/connection");
  return choicesIn(options).map((choice) => resolveConnection(project, choice));
}

/** The databases that the flags name, or else the default one. There may be none. */
export async function givenConnections(
  project: Project,
  options: CommonOptions,
): Promise<Connection[]> {
  const named = await namedConnections(project, options);
  if (named.length > 0) return named;
  const { defaultChoice, resolveConnection } = await import("../project/connections/connection");
  const choice = defaultChoice(project);
  return choice ? [resolveConnection(project, choice)] : [];
}

/** Like `givenConnections`, but throws if there is none. */
export async function connectionsOf(
  project: Project,
  options: CommonOptions,
): Promise<[Connection, ...Connection[]]> {
  const [first, ...others] = await givenConnections(project, options);
  if (first) return [first, ...others];
  const names = project.settings.connections.map(({ name }) => name).join(", ");
  throw new ProjectError(
    [
      "No database connection is given. Give one in any of these ways:",
      "  DATABASE_URL=postgres://user@host/database   in the environment or in .env",
      "  --url postgres://user@host/database",
      `  --connection NAME                            from tablewright.edn${names && `: ${names}`}`,
      "  --embedded                                   a local database that needs no server",
    ].join("\n"),
  );
}

/** For a command that works on exactly one database. */
export async function connectionOf(project: Project, options: CommonOptions): Promise<Connection> {
  const [connection, another] = await connectionsOf(project, options);
  if (another) throw new ProjectError("This command works on one database. Name only one.");
  return connection;
}

function choicesIn(options: CommonOptions): ConnectionChoice[] {
  const choices: ConnectionChoice[] = [];
  for (const url of new Set([options.url, options.jdbcUrl])) {
    if (url !== undefined) choices.push({ kind: "url", url });
  }
  // As in Automigrate, a URL wins over the variable.
  if (choices.length === 0 && options.jdbcUrlEnvVar !== undefined) {
    choices.push({ kind: "variable", variable: options.jdbcUrlEnvVar });
  }
  for (const name of new Set(options.connection)) choices.push({ kind: "named", name });
  if (options.embedded) choices.push({ kind: "embedded" });
  return choices;
}
