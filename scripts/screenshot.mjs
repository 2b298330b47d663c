// `npm run screenshot`: takes the README's picture in a real VS Code, on the example project.
import { join } from "node:path";
import { ROOT, run } from "./run.mjs";
import { launchEditor } from "./vscode/launch-editor.mjs";

const MODELS = "db/models.edn";

run(process.execPath, ["esbuild.config.mjs"]);
const editor = await launchEditor({
  name: "box-office",
  copyOf: join(ROOT, "examples/box-office"),
  viewport: { width: 1680, height: 1000 },
  scale: 1.5,
  settings: { "breadcrumbs.enabled": false, "editor.fontSize": 13, "editor.folding": false },
});
try {
  await editor.open(MODELS);
  await editor.command("Tablewright: Migrate");
  await editor.notification("Applied").waitFor();
  await editor.page.screenshot({ path: join(ROOT, "media/screenshot.png") });
} finally {
  await editor.close();
}
