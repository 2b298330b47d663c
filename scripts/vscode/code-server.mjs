import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "../run.mjs";
import { installCodeServer } from "./install-code-server.mjs";

/** Keeps VS Code off the network, and its own greetings out of the way. */
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.openRepositoryInParentFolders": "never",
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

const settingsPath = (home) => join(home, "user/User/settings.json");

/** All of one code-server's state lives under `home`. */
function commandLine(home, config) {
  const { node, entry } = installCodeServer();
  mkdirSync(join(home, "user/User"), { recursive: true });
  mkdirSync(join(home, "extensions"), { recursive: true });
  writeFileSync(join(home, "config.yaml"), config);
  const args = [
    entry,
    `--config=${join(home, "config.yaml")}`,
    `--user-data-dir=${join(home, "user")}`,
    `--extensions-dir=${join(home, "extensions")}`,
  ];
  return { node, args };
}

export function installPackage(home, vsix) {
  const { node, args } = commandLine(home, "auth: password\n");
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  run(node, [...args, "--install-extension", vsix, "--force"], { env, stdio: "pipe" });
}

/** Loads the extension from this checkout's dist/, with no packaging. */
export function linkCheckout(home) {
  mkdirSync(join(home, "extensions"), { recursive: true });
  symlinkSync(ROOT, join(home, "extensions/tablewright"));
}

/** Starts code-server on a free port of 127.0.0.1. Only tests may leave out the password. */
export async function startCodeServer(home, { password, settings, flags = [], env = {} } = {}) {
  const { node, args } = commandLine(home, `auth: ${password ? "password" : "none"}\n`);
  if (!existsSync(settingsPath(home))) {
    writeFileSync(settingsPath(home), JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2));
  }
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const server = spawn(node, [...args, "--bind-addr=127.0.0.1:0", ...quiet, ...flags], {
    env: { ...process.env, ...env, EXTENSIONS_GALLERY: "{}", PASSWORD: password },
    stdio: ["ignore", "pipe", "pipe"],
    // A process group of its own lets `stop` end the extension hosts too.
    detached: true,
  });
  const exited = once(server, "exit");
  const kill = () => {
    process.off("exit", kill);
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid);
  };
  process.on("exit", kill);

  let log = "";
  const url = await new Promise((resolve, reject) => {
    const collect = (chunk) => {
      log += chunk;
      const listening = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
      if (listening) resolve(listening[1]);
    };
    server.stdout.on("data", collect);
    server.stderr.on("data", collect);
    exited.then(() => reject(new Error(`code-server did not start:\n${log}`)), reject);
  });
  return {
    url,
    exited,
    log: () => log,
    async stop() {
      kill();
      await exited;
    },
  };
}
