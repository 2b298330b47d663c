// `npm run package`: builds afresh, and writes the .vsix. `files` in package.json says what it holds.
import { createVSIX } from "@vscode/vsce";
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT, run } from "./run.mjs";

export const LIMIT_BYTES = 15_000_000;

export async function packageExtension() {
  const { name, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const packagePath = join(ROOT, `${name}-${version}.vsix`);
  rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  run(process.execPath, ["esbuild.config.mjs"]);
  await createVSIX({
    cwd: ROOT,
    packagePath,
    // The README is about the repository, and an extension's page may not show local pictures.
    readmePath: "media/extension-page.md",
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
  const { size } = statSync(packagePath);
  if (size > LIMIT_BYTES) throw new Error(`${packagePath} has ${size} bytes, over ${LIMIT_BYTES}.`);
  return packagePath;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await packageExtension();
