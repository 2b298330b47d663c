import { execFileSync } from "node:child_process";

/** The embedded database runs from dist/, so a test that starts one calls this first. */
export function buildEmbeddedDatabase() {
  execFileSync(process.execPath, ["esbuild.config.mjs", "embedded-database"]);
}
