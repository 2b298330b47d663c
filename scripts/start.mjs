// `npm start`: opens the example project in VS Code, with the extension of this checkout.
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, run } from "./run.mjs";
import { linkCheckout, startCodeServer } from "./vscode/code-server.mjs";

const example = join(ROOT, "examples/box-office");

/** False where there is no `code` on the PATH. */
function openOnDesktop() {
  const args = [`--extensionDevelopmentPath=${ROOT}`, example, join(example, "db/models.edn")];
  // On Windows `code` is a batch file, and the shell that starts it needs the paths quoted.
  const shell = process.platform === "win32";
  const quoted = args.map((arg) => (shell ? `"${arg}"` : arg));
  return spawnSync("code", ["--new-window", ...quoted], { shell, stdio: "ignore" }).status === 0;
}

async function openInBrowser() {
  const home = mkdtempSync(join(tmpdir(), "tablewright-start-"));
  const password = randomBytes(12).toString("hex");
  linkCheckout(home);
  const server = await startCodeServer(home, {
    password,
    settings: { "workbench.startupEditor": "readme" },
    flags: ["--disable-workspace-trust", example],
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, server.stop);
  console.log(`\nOpen:     ${server.url}\nPassword: ${password}\n\nPress Ctrl+C to stop.`);
  await server.exited;
  rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}

run(process.execPath, ["esbuild.config.mjs"]);
if (openOnDesktop()) console.log("The example is opening in VS Code.");
else await openInBrowser();
