import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import type { Environment } from "../../database/connection/parameters";
import { pathKey } from "../files/paths";
import { isFolder } from "../files/text-file";
import type { Project } from "../project";

/**
 * Where a project's embedded database is kept: outside the repository, and the same for the editor
 * and the command line. Changing how it is named would lose users their data.
 */
export function embeddedFolder(project: Project, env: Environment = process.env): string {
  const root = isFolder(project.root) ? realpathSync.native(project.root) : project.root;
  const identity = pathKey(resolve(root, relative(project.root, project.modelsFile)));
  const hash = createHash("sha256").update(identity).digest("hex").slice(0, 12);
  const label = basename(root).replace(/[^a-z0-9]+/gi, "-");
  return join(dataHome(env), "databases", `${label.slice(0, 24).toLowerCase()}-${hash}`);
}

function dataHome(env: Environment): string {
  if (env.TABLEWRIGHT_DATA_DIR) return resolve(env.TABLEWRIGHT_DATA_DIR);
  switch (process.platform) {
    case "win32":
      return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "tablewright");
    case "darwin":
      return join(homedir(), "Library", "Application Support", "tablewright");
    default:
      return join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "tablewright");
  }
}
