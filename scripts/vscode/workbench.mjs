import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { ROOT } from "../run.mjs";

export const THEMES = {
  dark: { name: "Dark Modern", className: "vs-dark" },
  light: { name: "Light Modern", className: "vs" },
  "high-contrast": { name: "Dark High Contrast", className: "hc-black" },
};

/** VS Code shows at most three notifications within this many milliseconds, and hides the rest. */
const TOAST_WINDOW = 850;

const exactly = (text) => new RegExp(`^\\s*${text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}\\s*$`);

/** A VS Code window, worked by keyboard and mouse. Steps wait on conditions. */
export class Workbench {
  /** @type {import("playwright-core").Page} */
  page;
  /** The workspace's folder. */
  folder;
  home;
  server;
  driver;
  close;

  /** Opens the workspace, or reloads the window. */
  async load() {
    this.driver.forgetWindows();
    await this.page.goto(`${this.server.url}/?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view").waitFor();
    await this.page
      .locator(".statusbar-item", { hasText: "Opening Remote" })
      .waitFor({ state: "hidden" });
  }

  /** Makes another, empty folder the workspace. Fill it, and then `load` it. */
  useNewFolder() {
    this.folder = join(mkdtempSync(join(this.home, "workspace-")), "project");
    mkdirSync(this.folder);
  }

  /** A second window on the same workspace. */
  async newWindow() {
    const window = Object.assign(new Workbench(), this);
    window.page = await this.page.context().newPage();
    window.close = () => window.page.close();
    await window.load();
    return window;
  }

  read(path) {
    return readFileSync(join(this.folder, path), "utf8");
  }

  /** Writes to the disk, in one step, so that VS Code never reads half a file. */
  write(path, text) {
    const draft = join(this.home, "draft");
    writeFileSync(draft, text);
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    renameSync(draft, join(this.folder, path));
  }

  /** The text of a document as VS Code has it, saved or not. */
  text(path) {
    return this.driver.ask(join(this.folder, path));
  }

  /** Replaces the text of a document in VS Code, and saves it. */
  async setText(path, text) {
    await this.driver.ask(join(this.folder, path), text);
  }

  /** The names in a folder of the workspace: none if it does not exist. */
  list(path) {
    return existsSync(join(this.folder, path)) ? readdirSync(join(this.folder, path)).sort() : [];
  }

  get quickInput() {
    return this.page.locator(".quick-input-widget");
  }

  /** The row of the open quick pick that has this label: all of a string, or a pattern. */
  row(label) {
    const hasText = typeof label === "string" ? exactly(label) : label;
    const has = this.page.locator(".label-name", { hasText });
    return this.quickInput.locator(".monaco-list-row", { has }).first();
  }

  /** The lists of commands and files are filled once, so one that lacks a row is opened again. */
  async #quickAccess(query, label) {
    const input = this.quickInput.locator(".quick-input-box input");
    for (let attempt = 1; ; attempt++) {
      try {
        await this.page.keyboard.press("F1");
        await input.fill(query, { timeout: 5000 });
        await this.row(label).waitFor({ timeout: 5000 });
        break;
      } catch (error) {
        if (attempt === 20) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
    await this.row(label).click();
  }

  /** Runs a command from the palette by its whole title, such as "Tablewright: Migrate". */
  async command(title) {
    if (title.startsWith("Tablewright:")) await this.#readNotifications();
    await this.#quickAccess(`>${title}`, title);
  }

  /** Opens a file of the workspace as text, with the focus in it. */
  async open(path) {
    await this.#quickAccess(join(this.folder, path), basename(path));
    await this.page.locator(`.monaco-editor.focused[data-uri$="${encodeURI(path)}"]`).waitFor();
  }

  /** Puts the cursor of the focused text editor at a line and column, both from 1. */
  async goTo(line, column = 1) {
    await this.#quickAccess(`:${line}:${column}`, new RegExp(`line ${line}\\b`, "i"));
    await this.page.locator(".statusbar-item", { hasText: `Ln ${line}, Col ${column}` }).waitFor();
  }

  /** Unlike typing, this is one edit, and sets off no completion or indentation. */
  async paste(text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  async save() {
    await this.command("File: Save All Files");
    await this.page.locator(".tab.dirty").first().waitFor({ state: "hidden" });
  }

  async closeAll() {
    await this.command("View: Close All Editors");
    await this.page.locator(".tabs-container .tab").first().waitFor({ state: "hidden" });
  }

  async pick(label) {
    await this.row(label).click();
  }

  /** Answers the input box that shows `prompt` in its title or message. */
  async answer(prompt, text) {
    await this.quickInput.filter({ hasText: prompt }).waitFor();
    await this.quickInput.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** The lines on screen in the text editor whose URI ends so. */
  async visibleText(uriEnd) {
    const lines = this.page.locator(
      `.monaco-editor[data-uri*="${uriEnd}"] .view-lines > .view-line`,
    );
    const texts = await lines.evaluateAll((all) =>
      all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
    );
    return texts.join("\n").replaceAll("\u00a0", " ");
  }

  notification(hasText) {
    return this.page.locator(".notification-toast", { hasText }).first();
  }

  /** Clicks a button of a notification. */
  async choose(hasText, name) {
    const button = this.notification(hasText).getByRole("button", { name });
    await button.waitFor();
    await this.#readNotifications();
    await button.click();
  }

  /** A test that acts on them faster than anyone reads would get its next one hidden. */
  async #readNotifications() {
    if (await this.notification("").isVisible()) await this.page.waitForTimeout(TOAST_WINDOW);
  }

  async clearNotifications() {
    await this.command("Notifications: Clear All Notifications");
    await this.page.locator(".notification-toast").first().waitFor({ state: "hidden" });
  }

  /** The modal dialog, when one is open. */
  get dialog() {
    return this.page.locator(".monaco-dialog-box");
  }

  /** The inside of the visible webview, such as the diagram. */
  get webview() {
    return this.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame");
  }

  /** @param {keyof typeof THEMES} theme */
  async setTheme(theme) {
    await this.command("Preferences: Color Theme");
    await this.quickInput.getByPlaceholder(/Select Color Theme/).fill(THEMES[theme].name);
    await this.pick(THEMES[theme].name);
    await this.quickInput.waitFor({ state: "hidden" });
    await this.page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
  }

  /** Writes test-results/<name>.png, and gives its path. */
  async screenshot(name) {
    const path = join(ROOT, "test-results", `${name.replace(/\W+/g, "-").slice(0, 100)}.png`);
    await this.page.screenshot({ path });
    return path;
  }
}
