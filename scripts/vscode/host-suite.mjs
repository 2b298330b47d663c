// Runs a suite inside VS Code's extension host: the desktop's where it can be had, else code-server's.
import { downloadAndUnzipVSCode, runTests } from "@vscode/test-electron";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../run.mjs";
import { CACHE } from "./install-code-server.mjs";
import { isolatedEnvironment, launchEditor } from "./launch-editor.mjs";

/** Gives up at once without a display, and within seconds without the internet. */
async function desktopVsCode() {
  const { DISPLAY, WAYLAND_DISPLAY, TABLEWRIGHT_EDITOR } = process.env;
  if (TABLEWRIGHT_EDITOR === "code-server") return undefined;
  if (process.platform === "linux" && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  try {
    return await downloadAndUnzipVSCode({ cachePath: join(CACHE, "vscode"), timeout: 5000 });
  } catch (error) {
    console.error(`VS Code cannot be downloaded (${error.message}), so code-server stands in.`);
    return undefined;
  }
}

async function runOnDesktop(vscodeExecutablePath, suite, env) {
  const home = mkdtempSync(join(tmpdir(), "tablewright-host-"));
  const folder = join(home, "project");
  mkdirSync(folder);
  // The desktop needs the real home folder for its keychain and its display.
  const isolated = { ...isolatedEnvironment(home), HOME: process.env.HOME };
  try {
    return await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: ROOT,
      extensionTestsPath: suite,
      extensionTestsEnv: { ...isolated, ...env },
      launchArgs: [folder, `--user-data-dir=${join(home, "user")}`, "--disable-extensions"],
    });
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function runInCodeServer(suite, env) {
  const flags = ["--vscode-option", "enable-smoke-test-driver"];
  const { page, server, folder, close } = await launchEditor({ env, flags, load: false });
  try {
    const remote = (path) => `vscode-remote://${new URL(server.url).host}${path}`;
    const payload = JSON.stringify([
      ["extensionDevelopmentPath", remote(ROOT)],
      ["extensionTestsPath", remote(suite)],
    ]);
    page.on("console", (message) => {
      // The suite's lines come among VS Code's own, each after a level and a colour.
      const result = /color: #\w+ ((not )?ok [^]*)/.exec(message.text());
      if (result) console.log(result[1]);
    });
    await page.exposeFunction("codeAutomationLog", () => {});
    return await new Promise((resolve, reject) => {
      page
        .exposeFunction("codeAutomationExit", resolve)
        .then(() => page.goto(`${server.url}/?${new URLSearchParams({ folder, payload })}`))
        .catch(reject);
    });
  } finally {
    await close();
  }
}

/** `suite` is a bundle that exports `run`. It starts in an empty workspace. Gives its exit code. */
export async function runHostSuite(suite, env) {
  const desktop = await desktopVsCode();
  return desktop ? runOnDesktop(desktop, suite, env) : runInCodeServer(suite, env);
}
