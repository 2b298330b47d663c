// Lets `npm start` and `npm test` work on a fresh clone.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { npm, ROOT } from "./run.mjs";

if (!existsSync(join(ROOT, "node_modules"))) {
  npm(["ci", "--include=dev", "--no-audit", "--no-fund"]);
}
