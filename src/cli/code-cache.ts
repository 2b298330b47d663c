// Holds compiled code and nothing of any project. Whatever is wrong with it costs only time.
import * as fs from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { crc32 } from "node:zlib";

export interface CodeCache {
  read(): Buffer | undefined;
  write(code: Buffer): void;
}

/** Each command has one file, which another build or another Node replaces. */
export function codeCache(command: string, build: string): CodeCache | undefined {
  const folder = attempt(cacheHome);
  // Node has had `crc32` since 20.15.
  if (folder === undefined || typeof crc32 !== "function" || !/^[a-z][a-z-]*$/.test(command))
    return undefined;
  const path = join(folder, `${command}.bin`);
  // V8 would run code that is damaged, or that is of another source with the same length.
  const labelOf = (code: Buffer): string =>
    `${build} ${process.version} ${process.arch} ${crc32(code)}`;
  return {
    read: () => attempt(() => readCode(path, labelOf)),
    write: (code) => attempt(() => writeCode(path, labelOf(code), code)),
  };
}

function cacheHome({ env, platform } = process): string {
  if (env.TABLEWRIGHT_DATA_DIR) return resolve(env.TABLEWRIGHT_DATA_DIR, "cache");
  switch (platform) {
    case "win32":
      return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "tablewright", "cache");
    case "darwin":
      return join(homedir(), "Library", "Caches", "tablewright");
    default:
      return join(env.XDG_CACHE_HOME || join(homedir(), ".cache"), "tablewright");
  }
}

function readCode(path: string, labelOf: (code: Buffer) => string): Buffer | undefined {
  // Under sudo the home may be another user's, whose code must not run.
  if (process.getuid && fs.statSync(path).uid !== process.getuid()) return undefined;
  const bytes = fs.readFileSync(path);
  const end = bytes.lastIndexOf("\n");
  const code = bytes.subarray(0, end);
  return bytes.toString("utf8", end + 1) === labelOf(code) ? code : undefined;
}

function writeCode(path: string, label: string, code: Buffer): void {
  const bytes = Buffer.concat([code, Buffer.from(`\n${label}`)]);
  const staged = `${path}.${process.pid}.tmp`;
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(staged, bytes, { mode: 0o600 });
    fs.renameSync(staged, path);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
