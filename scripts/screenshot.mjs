// `npm run screenshot`: takes the README's picture in a real VS Code, on the example project.
import { join } from "node:path";
import { ROOT, run } from "./run.mjs";
import { launchEditor } from "./vscode/launch-editor.mjs";

const MODELS = "db/models.edn";
const TEXT_WIDTH = 730;

async function makePhoneRequired(editor) {
  const lines = editor.read(MODELS).split("\n");
  const line = lines.findIndex((text) => text.includes("[:phone"));
  await editor.open(MODELS);
  await editor.goTo(line + 1, lines[line].indexOf("]") + 2);
  await editor.paste(" {:null false}");
}

/** The text above its preview on the left, and the diagram on the right. */
async function arrangeEditors(editor) {
  const { page } = editor;
  await editor.command("Tablewright: Open Diagram");
  await editor.webview.locator("[data-card]").first().waitFor();
  await editor.command("Tablewright: Preview Model Changes");
  await page.locator(".tab.active", { hasText: "Model changes" }).waitFor();
  await editor.command("View: Move Editor into Previous Group");
  await editor.command("View: Move Editor into Group Below");
  await page.locator(".editor-group-container").nth(2).waitFor();
  await page
    .locator(".part.editor .monaco-sash.vertical:not(.disabled)")
    .first()
    .hover({ position: { x: 2, y: 200 } });
  await page.mouse.down();
  await page.mouse.move(TEXT_WIDTH, 200, { steps: 4 });
  await page.mouse.up();
}

run(process.execPath, ["esbuild.config.mjs"]);
const editor = await launchEditor({
  name: "box-office",
  copyOf: join(ROOT, "examples/box-office"),
  viewport: { width: 1680, height: 1000 },
  scale: 1.5,
  settings: {
    "breadcrumbs.enabled": false,
    "editor.fontSize": 13,
    "editor.folding": false,
    "editor.lightbulb.enabled": "off",
    "editor.stickyScroll.enabled": false,
  },
});
try {
  await editor.open(MODELS);
  await editor.command("Tablewright: Migrate");
  await editor.notification("Applied").waitFor();
  await editor.clearNotifications();
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await makePhoneRequired(editor);
  await arrangeEditors(editor);
  await editor.page
    .locator(".view-line", { hasText: /12\srows\shave/ })
    .first()
    .waitFor();
  await editor.webview.locator(".canvas").press("0");
  await editor.command("View: Focus First Editor Group");
  for (let line = 0; line < 15; line++) await editor.page.keyboard.press("Control+ArrowDown");
  await editor.page.mouse.move(0, 0);
  await editor.page.screenshot({ path: join(ROOT, "media/screenshot.png") });
} finally {
  await editor.close();
}
