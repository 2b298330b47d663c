import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export type Files = Record<string, string | Buffer>;

/** A folder with these files, which is removed when the current test ends. */
export function scratchFolder(files: Files = {}) {
  // Its name has a space and an accent, as users' folders do.
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "tablewright é ")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Buffer) => {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    read: (name: string) => fs.readFileSync(path(name), "utf8"),
    bytes: (name: string) => fs.readFileSync(path(name)),
    list: (name = ".") => (fs.existsSync(path(name)) ? fs.readdirSync(path(name)).sort() : []),
    remove: (name: string) => fs.rmSync(path(name), { recursive: true }),
  };
}
