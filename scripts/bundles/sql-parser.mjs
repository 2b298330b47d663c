// libpg-query's code is inside each bundle that uses it, and looks for this file beside itself.
import { copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export default function bundle() {
  const source = dirname(createRequire(import.meta.url).resolve("libpg-query"));
  mkdirSync("dist", { recursive: true });
  copyFileSync(join(source, "libpg-query.wasm"), "dist/libpg-query.wasm");
}
