// `npm run test:editor`: packages the extension, and runs test/editor on the installed package.
// Arguments choose files by a part of their name, as in `npm run test:editor -- review`.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packageExtension } from "./package.mjs";
import { ROOT, run } from "./run.mjs";
import { installCodeServer } from "./vscode/install-code-server.mjs";

const VITEST = ["node_modules/vitest/vitest.mjs", "run", "--config=test/editor/vitest.config.mjs"];
const REPORT = join(ROOT, ".cache", "editor-report.json");
const REPORTERS = ["--reporter=default", "--reporter=json", `--outputFile.json=${REPORT}`];

const parts = process.argv.slice(2);
const files = readdirSync(join(ROOT, "test/editor"))
  .filter((name) => name.endsWith(".test.ts"))
  .filter((name) => parts.length === 0 || parts.some((part) => name.includes(part)));
if (files.length === 0) throw new Error(`No file in test/editor matches ${parts.join(" or ")}.`);

installCodeServer();
const env = { ...process.env, TABLEWRIGHT_VSIX: await packageExtension() };

function test(file) {
  rmSync(REPORT, { force: true });
  run(process.execPath, [...VITEST, ...REPORTERS, `test/editor/${file}`], { env });
}

/** The tests that failed in the last run of a file. */
function failedTests(file) {
  const results = existsSync(REPORT) ? JSON.parse(readFileSync(REPORT, "utf8")).testResults : [];
  const names = results
    .flatMap(({ assertionResults }) => assertionResults)
    .filter(({ status }) => status === "failed")
    .map(({ ancestorTitles, title }) => [file, ...ancestorTitles, title].join(" > "));
  return names.length > 0 ? names : [`${file}, which failed outside its tests`];
}

const repeated = [];
try {
  for (const file of files) {
    try {
      test(file);
    } catch {
      // A workbench now and then drops a key, so a file gets a second try in a new VS Code.
      repeated.push(...failedTests(file));
      test(file);
    }
  }
} finally {
  const lines = repeated.map((name) => `SECOND TRY: ${name}\n`).join("");
  process.stdout.write(lines);
  // .ci/run repeats them at its end.
  if (process.env.SECOND_TRIES_FILE) appendFileSync(process.env.SECOND_TRIES_FILE, lines);
}
