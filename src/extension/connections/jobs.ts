import { hasPgVariables } from "../../database/connection/server-target";
import { describeTarget } from "../../database/connection/target";
import { splitPassword } from "../../database/connection/url";
import { DatabaseError } from "../../database/errors";
import { addConnection } from "../../project/connections/add-connection";
import {
  type ConnectionChoice,
  defaultChoice,
  resolveConnection,
} from "../../project/connections/connection";
import { environmentOf } from "../../project/connections/environment";
import { testConnection } from "../../project/connections/test-connection";
import { readTextFileIfPresent, writeTextFile } from "../../project/files/text-file";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";

/** A database that the user can switch to. Only `choice` may ever hold a password. */
export interface ConnectionOption {
  /** What is stored when the user switches to this connection. */
  readonly id: string;
  /** The short name, for lists and the status bar. */
  readonly name: string;
  /** The full name, for messages. */
  readonly label: string;
  readonly protected: boolean;
  readonly choice: ConnectionChoice;
  /** Such as `app@db.example.com:5432/shop`. The embedded database has none. */
  readonly address?: string;
  /** False where the URL has a password of its own, which no other would replace. */
  readonly takesPassword?: boolean;
  /** Why the connection cannot be used as it is configured. */
  readonly problem?: string;
}

function optionOf(project: Project, choice: ConnectionChoice): ConnectionOption {
  const name = nameOf(choice);
  const known = { id: `${choice.kind}:${name}`, name, choice };
  try {
    const password = "a stand-in";
    const asked = choice.kind === "embedded" ? choice : { ...choice, password };
    const { target, label, protected: isProtected } = resolveConnection(project, asked);
    // Only plain data can leave the engine's thread.
    const connection = { label, protected: isProtected };
    if (target.kind === "embedded") return { ...known, ...connection };
    const takesPassword = target.secrets().password === password;
    return { ...known, ...connection, address: describeTarget(target), takesPassword };
  } catch (error) {
    if (!(error instanceof ProjectError || error instanceof DatabaseError)) throw error;
    return { ...known, label: name, protected: false, problem: error.message };
  }
}

function nameOf(choice: ConnectionChoice): string {
  if (choice.kind === "named") return choice.name;
  if (choice.kind === "variable") return choice.variable;
  return choice.kind === "embedded" ? "Embedded database" : "PG variables";
}

/** All of a project's connections, and the one to use: that with `chosenId`, or the default. */
function connectionsOf(
  project: Project,
  chosenId: string | undefined,
): { readonly all: readonly ConnectionOption[]; readonly current: ConnectionOption } {
  const env = environmentOf(project);
  const choices: ConnectionChoice[] = [{ kind: "embedded" }];
  for (const { name } of project.settings.connections) choices.push({ kind: "named", name });
  if (env.DATABASE_URL) choices.push({ kind: "variable", variable: "DATABASE_URL" });
  if (hasPgVariables(env)) choices.push({ kind: "pg-variables" });
  const all = choices.map((choice) => optionOf(project, choice));
  const current =
    all.find(({ id }) => id === chosenId) ??
    optionOf(project, defaultChoice(project) ?? { kind: "embedded" });
  return { all, current };
}

/** Writes a connection into the settings, and hands back the password that its URL had. */
function saveConnection(
  project: Project,
  connection: { readonly name: string; readonly url: string; readonly protected: boolean },
): string | undefined {
  const { url, password } = splitPassword(connection.url);
  const file = readTextFileIfPresent(project.settingsFile);
  const { text } = addConnection(file?.text ?? "", { ...connection, url });
  writeTextFile(project.settingsFile, text, { format: file?.format });
  return password;
}

export const connectionJobs = {
  connectionsOf,
  saveConnection,
  problemWithUrl: (project: Project, url: string) =>
    optionOf(project, { kind: "url", url }).problem,
  testConnection: (project: Project, choice: ConnectionChoice, signal: AbortSignal) =>
    testConnection(resolveConnection(project, choice), { signal }),
};
