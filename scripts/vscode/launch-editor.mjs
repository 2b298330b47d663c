import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser } from "./browser.mjs";
import { installPackage, linkCheckout, startCodeServer } from "./code-server.mjs";
import { startDriver } from "./driver.mjs";
import { THEMES, Workbench } from "./workbench.mjs";

/** What is typed arrives as typed, and nothing moves by itself. */
const STEADY_SETTINGS = {
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.autoSurround": "never",
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "git.enabled": false,
  "window.dialogStyle": "custom",
  "workbench.colorTheme": THEMES.dark.name,
  "workbench.reduceMotion": "on",
};

/** The user's own database must never be the target of a test. */
export function isolatedEnvironment(home) {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(PG|DATABASE_URL$|TABLEWRIGHT_DATA_DIR$)/.test(name),
  );
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    HOME: home,
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_CONFIG_HOME: join(home, "config"),
    XDG_DATA_HOME: join(home, "data"),
  };
}

/**
 * Opens a throw-away workspace in a real VS Code, in a headless browser. The extension comes from
 * the package that `vsix` or TABLEWRIGHT_VSIX names, or else from this checkout's dist/.
 *
 * @param {object} options
 * @param {string} [options.copyOf] a folder that the workspace starts as a copy of
 * @param {Record<string, string>} [options.files] paths in the workspace, and their text
 * @param {object} [options.settings] VS Code's user settings
 * @param {Record<string, string>} [options.env] the extension's environment
 * @param {boolean} [options.trusted] false opens the workspace in Restricted Mode
 * @param {{ width: number, height: number }} [options.viewport]
 * @param {string} [options.vsix]
 * @param {string} [options.name] the name of the workspace's folder
 * @param {string[]} [options.flags] more arguments for code-server
 * @param {boolean} [options.load] false leaves the browser on an empty page
 * @param {number} [options.scale] device pixels for each CSS pixel
 */
export async function launchEditor(options, editor = new Workbench()) {
  const { copyOf, files = {}, settings, env, trusted = true, flags = [], load = true } = options;
  const home = realpathSync(mkdtempSync(join(tmpdir(), "tablewright-editor-")));
  const cleanUps = [() => rmSync(home, { recursive: true, force: true, maxRetries: 10 })];
  editor.close = async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  editor.home = home;
  editor.folder = join(home, options.name ?? "project");
  try {
    mkdirSync(editor.folder);
    if (copyOf) cpSync(copyOf, editor.folder, { recursive: true });
    for (const [path, text] of Object.entries(files)) editor.write(path, text);
    editor.driver = await startDriver(home);
    cleanUps.push(editor.driver.stop);
    const { vsix = process.env.TABLEWRIGHT_VSIX } = options;
    if (vsix) installPackage(home, vsix);
    else linkCheckout(home);

    editor.server = await startCodeServer(home, {
      settings: {
        ...STEADY_SETTINGS,
        "security.workspace.trust.startupPrompt": "never",
        ...settings,
      },
      flags: trusted ? [...flags, "--disable-workspace-trust"] : flags,
      env: { ...isolatedEnvironment(home), ...editor.driver.env, ...env },
    });
    cleanUps.push(editor.server.stop);
    const browser = await launchBrowser();
    cleanUps.push(() => browser.close());
    const context = await browser.newContext({
      viewport: options.viewport ?? { width: 1440, height: 900 },
      deviceScaleFactor: options.scale ?? 1,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(60_000);
    editor.page = await context.newPage();
    if (load) await editor.load();
    return editor;
  } catch (error) {
    await editor.close();
    throw error;
  }
}
