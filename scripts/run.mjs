import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = resolve(fileURLToPath(new URL("..", import.meta.url)));

/** Runs a program to its end, showing its output, and throws if it fails. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed.`);
}

/** On Windows, npm is a batch file, which only a shell can start. */
export function npm(args, options = {}) {
  run("npm", args, { shell: process.platform === "win32", ...options });
}
