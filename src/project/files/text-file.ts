// The one place that reads and writes the user's text files.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { renamePatiently } from "../../database/embedded/rename-patiently";
import { codeOf } from "../../database/errors";
import { problemWithFile, ProjectError } from "../project-error";
import { decodeText, encodeText, PLAIN_UTF8, type TextFormat } from "./encoding";
import { onDisk } from "./file-errors";

export interface TextFile {
  readonly path: string;
  /** Without a byte-order mark, and with its own line ends, so offsets equal an editor's. */
  readonly text: string;
  readonly format: TextFormat;
}

const MEGABYTE = 1024 * 1024;
/** The models of 10,000 tables take about 8 MB. */
export const MAX_FILE_BYTES = 128 * MEGABYTE;

/** Throws a `ProjectError` if the file is missing, too large, or neither UTF-8 nor UTF-16. */
export function readTextFile(path: string, maxBytes = MAX_FILE_BYTES): TextFile {
  const bytes = onDisk("read", path, () => {
    const { size } = fs.statSync(path);
    if (size <= maxBytes) return fs.readFileSync(path);
    const message = `This file has ${Math.ceil(size / MEGABYTE)} MB, and the limit is ${maxBytes / MEGABYTE} MB.`;
    throw new ProjectError([problemWithFile(path, "too-large", message)]);
  });
  return { path, ...decodeText(path, bytes) };
}

export function readTextFileIfPresent(path: string): TextFile | undefined {
  return isFile(path) ? readTextFile(path) : undefined;
}

export function isFile(path: string): boolean {
  return statusOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

function statusOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export interface WriteOptions {
  /** Pass the format that the file was read with. The default is UTF-8, as the text stands. */
  readonly format?: TextFormat;
  /** The folder for the temporary file. By default it is the file's own. */
  readonly stagingDir?: string;
}

/** Replaces a file in one step, so that nobody sees half of it. Links, owner and mode stay. */
export function writeTextFile(path: string, text: string, options: WriteOptions = {}): void {
  onDisk("write", path, () => {
    const old = statusOf(path);
    const bytes = encodeText(text, options.format ?? PLAIN_UTF8);
    // Such as /dev/null or a pipe, which is written to and never replaced.
    if (old && !old.isFile()) return fs.writeFileSync(path, bytes);
    const target = old ? fs.realpathSync(path) : path;
    // Renaming would replace a read-only file without complaint.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      replaceWith(target, bytes, options.stagingDir ?? dirname(target), old);
    } catch (error) {
      // The staging folder may be on another volume, or not writable, as in a container.
      if (!options.stagingDir || codeOf(error) === "ENOSPC") throw error;
      replaceWith(target, bytes, dirname(target), old);
    }
  });
}

/** Gives a file that was read a new text, in the same encoding and with the same line ends. */
export function rewriteTextFile(file: TextFile, text: string): void {
  if (readTextFile(file.path).text !== file.text) {
    const message = "This file was changed in the meantime, so it was left alone. Try again.";
    throw new ProjectError([problemWithFile(file.path, "changed-on-disk", message)]);
  }
  writeTextFile(file.path, text, { format: file.format });
}

export function removeFile(path: string): void {
  onDisk("remove", path, () => fs.rmSync(path, { force: true }));
}

export function moveFile(from: string, to: string): void {
  onDisk("write", to, () => renamePatiently(from, to));
}

function replaceWith(target: string, bytes: Buffer, stagingDir: string, old?: fs.Stats): void {
  // The name is random, because threads share a process id, and so do containers.
  const staged = join(stagingDir, `.tablewright-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.writeFileSync(staged, bytes, { flush: true, mode: old?.mode });
    if (old) takeOver(staged, old);
    renamePatiently(staged, target);
  } catch (error) {
    if (statusOf(staged)) fs.unlinkSync(staged);
    throw error;
  }
}

/** Keeps the old owner and mode. Otherwise an edit as root would make root the file's owner. */
function takeOver(path: string, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.chmodSync(path, mode);
    fs.chownSync(path, uid, gid);
  } catch {
    // Only root may change a file's owner, and some volumes have neither modes nor owners.
  }
}
