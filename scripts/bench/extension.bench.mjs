// The size of the package, and its activation as VS Code itself measures it: loading the code and
// calling `activate`, in a new extension host, in a workspace of 1,000 tables.
import { statSync } from "node:fs";
import { LIMIT_BYTES, packageExtension } from "../package.mjs";
import { launchEditor } from "../vscode/launch-editor.mjs";
import { largeModels } from "./support/large-schema.mjs";
import { percentile, RUNS } from "./support/measure.mjs";

async function activationMs(editor) {
  await editor.load();
  await editor.page.locator(".statusbar-item", { hasText: "Embedded database" }).waitFor();
  await editor.command("Developer: Show Running Extensions");
  const rows = editor.page.locator(".runtime-extensions-editor .extension");
  const row = rows.filter({ hasText: "Tablewright" });
  // The slowest come first, and only the rows in view are drawn.
  await rows.first().click();
  if (!(await row.isVisible())) await editor.page.keyboard.press("End");
  const text = await row.locator(".activation-time").innerText();
  await editor.closeAll();
  return Number(/(\d+)\s*ms/.exec(text)[1]);
}

export default async () => {
  const vsix = await packageExtension();
  const { size } = statSync(vsix);
  const editor = await launchEditor({
    vsix,
    files: { "models.edn": largeModels(1000) },
    load: false,
  });
  const times = [];
  try {
    for (let run = 0; run < RUNS; run++) times.push(await activationMs(editor));
  } catch (error) {
    console.error(`The window is shown in ${await editor.screenshot("activation-failed")}.`);
    throw error;
  } finally {
    await editor.close();
  }
  const median = percentile(times, 0.5);
  return [
    {
      name: "Extension activation",
      measured: `${median} ms`,
      target: "≤ 100 ms",
      met: median <= 100,
    },
    {
      name: "Size of the .vsix",
      measured: `${(size / 1e6).toFixed(1)} MB`,
      target: "< 15 MB",
      met: size < LIMIT_BYTES,
    },
  ];
};
