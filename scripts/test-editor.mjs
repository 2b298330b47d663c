// `npm run test:editor`: packages the extension, and runs test/editor on the installed package.
// Arguments choose files by a part of their name, as in `npm run test:editor -- review`.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packageExtension } from "./package.mjs";
import { ROOT, run } from "./run.mjs";
import { installCodeServer } from "./vscode/install-code-server.mjs";

const VITEST = ["node_modules/vitest/vitest.mjs", "run", "--config=test/editor/vitest.config.mjs"];

const parts = process.argv.slice(2);
const files = readdirSync(join(ROOT, "test/editor"))
  .filter((name) => name.endsWith(".test.ts"))
  .filter((name) => parts.length === 0 || parts.some((part) => name.includes(part)));
if (files.length === 0) throw new Error(`No file in test/editor matches ${parts.join(" or ")}.`);

installCodeServer();
const env = { ...process.env, TABLEWRIGHT_VSIX: await packageExtension() };
const test = (file) => run(process.execPath, [...VITEST, `test/editor/${file}`], { env });

const repeated = [];
for (const file of files) {
  try {
    test(file);
  } catch {
    // A workbench now and then drops a key, so a file gets a second try in a new VS Code.
    repeated.push(file);
    test(file);
  }
}
if (repeated.length > 0) console.log(`Passed only at the second try: ${repeated.join(", ")}`);
