// `npm run test:editor`: packages the extension, and runs test/editor on the installed package.
// Arguments go to vitest, as in `npm run test:editor -- preview`.
import { packageExtension } from "./package.mjs";
import { run } from "./run.mjs";
import { installCodeServer } from "./vscode/install-code-server.mjs";

installCodeServer();
const env = { ...process.env, TABLEWRIGHT_VSIX: await packageExtension() };
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config=test/editor/vitest.config.mjs"];
run(process.execPath, [...vitest, ...process.argv.slice(2)], { env });
