import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/**
 * Equal for two spellings of one path. Windows and macOS ignore case, and macOS also how an accent
 * is composed.
 */
export function pathKey(path: string, platform = process.platform): string {
  const absolute = resolve(path);
  if (platform === "darwin") return absolute.normalize("NFC").toLowerCase();
  return platform === "win32" ? absolute.toLowerCase() : absolute;
}

export function isSamePath(left: string, right: string): boolean {
  return pathKey(left) === pathKey(right);
}

/** The path with its links followed, as far as it exists. On macOS, `/tmp` and `/var` are links. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Relative to `folder` and with `/` where it lies inside it; otherwise as it is. */
export function pathFrom(folder: string, path: string): string {
  const inner = relative(folder, path);
  if (inner === ".." || inner.startsWith(`..${sep}`) || isAbsolute(inner)) return path;
  return inner.replaceAll(sep, "/") || ".";
}
