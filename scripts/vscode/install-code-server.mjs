// code-server is a real VS Code that comes from the npm registry. It is too large to be a
// dependency, so it is installed on demand, once, into the user's cache folder.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { npm } from "../run.mjs";
import { installNode, NPM_QUIETLY } from "./install-node.mjs";

const VERSION = "4.139.1";

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "tablewright");

function install(folder) {
  const node = join(folder, "node");
  installNode(node);
  writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  npm(["install", ...NPM_QUIETLY, `code-server@${VERSION}`], { cwd: folder });
  const env = { ...process.env, PATH: join(node, "bin") + delimiter + process.env.PATH };
  const vscode = join(folder, "node_modules/code-server/lib/vscode");
  for (const cwd of [vscode, join(vscode, "extensions")]) {
    npm(["install", "--omit=dev", ...NPM_QUIETLY], { cwd, env });
  }
  try {
    npm(["rebuild", "@vscode/spdlog", "@vscode/native-watchdog"], {
      cwd: vscode,
      // conda-forge keeps libuv's headers beside Node's, and not among them.
      env: { ...env, npm_config_nodedir: node, CPATH: join(node, "include") },
      stdio: "ignore",
    });
  } catch {
    console.error("Without a C++ compiler, code-server works but keeps no log files.");
  }
}

/** Gives the Node and the script that start code-server, installing them if they are missing. */
export function installCodeServer() {
  const folder = join(CACHE, `code-server-${VERSION}-with-node`);
  if (!existsSync(folder)) {
    console.error(`Installing code-server into ${folder} (800 MB, a minute or two, once only)…`);
    mkdirSync(dirname(folder), { recursive: true });
    // The rename comes last, so an interrupted installation is never taken for a whole one.
    const partial = mkdtempSync(`${folder}-partial-`);
    try {
      install(partial);
      if (!existsSync(folder)) renameSync(partial, folder);
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  return {
    node: join(folder, "node/bin/node"),
    entry: join(folder, "node_modules/code-server/out/node/entry.js"),
  };
}
