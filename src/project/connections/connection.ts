import type { Environment } from "../../database/connection/parameters";
import { hasPgVariables, serverTarget } from "../../database/connection/server-target";
import { describeTarget, type ServerTarget, type Target } from "../../database/connection/target";
import { DatabaseError } from "../../database/errors";
import type { ProjectTables } from "../../database/history/default-schema";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { projectTablesOf } from "../project-tables";
import { suggestName } from "../read-settings";
import { type NamedConnection, SETTINGS_FILE } from "../settings";
import { embeddedFolder } from "./embedded-folder";
import { environmentOf } from "./environment";

/** Which database the user means, as plain JSON. `password` is used where the URL has none. */
export type ConnectionChoice =
  | { readonly kind: "embedded" }
  | { readonly kind: "named"; readonly name: string; readonly password?: string }
  | { readonly kind: "url"; readonly url: string; readonly password?: string }
  /** The URL is in this variable of the environment or of `.env`. */
  | { readonly kind: "variable"; readonly variable: string; readonly password?: string }
  /** `PGHOST`, `PGDATABASE` and the rest. */
  | { readonly kind: "pg-variables"; readonly password?: string };

export interface Connection {
  readonly target: Target;
  /** For messages, such as `prod (app@db.example.com:5432/shop)`. It holds no password. */
  readonly label: string;
  readonly protected: boolean;
  readonly projectTables: ProjectTables;
}

/** The connection to use when the user names none. It is never the embedded database. */
export function defaultChoice(
  project: Project,
  processEnv: Environment = process.env,
): ConnectionChoice | undefined {
  const env = environmentOf(project, processEnv);
  const name = project.settings.defaultConnection;
  if (env.DATABASE_URL) return { kind: "variable", variable: "DATABASE_URL" };
  if (name !== undefined) return { kind: "named", name };
  return hasPgVariables(env) ? { kind: "pg-variables" } : undefined;
}

/** Works out where to connect, without connecting. */
export function resolveConnection(
  project: Project,
  choice: ConnectionChoice,
  processEnv: Environment = process.env,
): Connection {
  const projectTables = projectTablesOf(project);
  if (choice.kind === "embedded") {
    const target: Target = { kind: "embedded", folder: embeddedFolder(project, processEnv) };
    return { target, label: describeTarget(target), protected: false, projectTables };
  }
  const env = environmentOf(project, processEnv);
  const named = choice.kind === "named" ? namedConnection(project, choice.name) : undefined;
  const target = named
    ? targetOfNamed(named, env, choice.password)
    : serverTarget(urlOf(choice, env), env, choice.password);
  // A protected database is also protected when it is reached by another name or a URL.
  const guard = project.settings.connections.find(
    (other) => other.protected && (other === named || leadsTo(other, target, env)),
  );
  const name = (named ?? guard)?.name;
  const address = describeTarget(target);
  return {
    target,
    label: name ? `${name} (${address})` : address,
    protected: guard !== undefined,
    projectTables,
  };
}

/** For commands that are meant for development databases only. */
export function refuseIfProtected(connection: Connection, command: string): void {
  if (!connection.protected) return;
  throw new ProjectError(
    `${connection.label} is a protected connection, and ${command} is for development ` +
      "databases only. Choose another connection.",
  );
}

function namedConnection({ settings }: Project, name: string): NamedConnection {
  const found = settings.connections.find((connection) => connection.name === name);
  if (found) return found;
  // A URL given here by mistake must not be repeated, since it may hold a password.
  if (/[:=@]./.test(name.slice(1))) {
    throw new ProjectError("Expected the name of a connection. Give a URL with --url.");
  }
  const names = settings.connections.map((connection) => connection.name);
  throw new ProjectError(
    `${SETTINGS_FILE} has no connection named ${name}. ${suggestName(name, names)}`,
  );
}

function targetOfNamed(named: NamedConnection, env: Environment, password?: string): ServerTarget {
  const url = named.urlEnv === undefined ? named.url : urlInVariable(named.urlEnv, env);
  if (url === undefined) throw new ProjectError(`The connection ${named.name} has no usable :url.`);
  const ownPassword = named.passwordEnv === undefined ? undefined : env[named.passwordEnv];
  return serverTarget(url, env, password ?? ownPassword);
}

function urlOf(choice: ConnectionChoice, env: Environment): string | undefined {
  if (choice.kind === "variable") return urlInVariable(choice.variable, env);
  if (choice.kind !== "url") return undefined;
  if (choice.url.trim() === "") throw new ProjectError("The connection URL is empty.");
  return choice.url;
}

function urlInVariable(variable: string, env: Environment): string {
  const url = env[variable];
  if (url?.trim()) return url;
  // A URL given here by mistake must not be repeated, since it may hold a password.
  throw new ProjectError(
    /^\w+$/.test(variable)
      ? `The variable ${variable} is not set. Give it the database's URL, in the environment or in .env.`
      : "Expected the name of an environment variable, such as DATABASE_URL.",
  );
}

function leadsTo(named: NamedConnection, target: ServerTarget, env: Environment): boolean {
  try {
    const endpoints = endpointsOf(targetOfNamed({ ...named, passwordEnv: undefined }, env));
    return endpointsOf(target).some((address) => endpoints.includes(address));
  } catch (error) {
    // The variable with that connection's URL is often set only in deployment.
    if (error instanceof ProjectError || error instanceof DatabaseError) return false;
    throw error;
  }
}

function endpointsOf({ addresses, database }: ServerTarget): string[] {
  return addresses.flatMap(({ host, name = host, port }) =>
    [host, name].map((one) => {
      const isLocal = /^(localhost|127\.0\.0\.1|::1|\/.*)$/i.test(one);
      return `${isLocal ? "localhost" : one.toLowerCase().replace(/\.$/, "")}:${port}/${database}`;
    }),
  );
}
