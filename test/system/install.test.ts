// Installs the command line as users do, outside the checkout, from the files that git would keep.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const INSTALL_TIMEOUT = 900_000;

// What npm sets for the scripts of this checkout must not steer the npm that is run here.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
  ),
);

function run(cwd: string, program: string, ...args: string[]) {
  return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

function copyOfCheckout() {
  const folder = mkdtempSync(join(tmpdir(), "tablewright-install-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const source = join(folder, "source");
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(source, file));
  return { folder, source };
}

function expectToWork(folder: string, installed: string) {
  const project = join(folder, "my project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", "--no-audit", "--no-fund", installed);

  const tablewright = (...args: string[]) =>
    execFileSync(join(project, "node_modules/.bin/tablewright"), args, {
      cwd: project,
      env: { PATH: env.PATH, TABLEWRIGHT_DATA_DIR: join(folder, "data") },
      encoding: "utf8",
    });
  tablewright("init");
  expect(tablewright("make")).toContain("create table account");
  tablewright("make", "--type", "empty-sql", "--name", "by_hand");
  expect(tablewright("migrate", "--embedded")).toContain("0002_by_hand successfully applied.");
}

test("the tarball of npm pack runs init, make and migrate", { timeout: INSTALL_TIMEOUT }, () => {
  const { folder, source } = copyOfCheckout();
  symlinkSync(resolve("node_modules"), join(source, "node_modules"));
  const tarball = run(source, "npm", "pack", "--silent").trim().split("\n").at(-1)!;
  expectToWork(folder, join(source, tarball));
});

test("an install from a git URL runs init, make and migrate", { timeout: INSTALL_TIMEOUT }, () => {
  const { folder, source } = copyOfCheckout();
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  run(source, "git", "init", "--quiet");
  run(source, "git", "add", "--all");
  run(source, "git", ...author, "commit", "--quiet", "--no-gpg-sign", "--message", "Everything");
  expectToWork(folder, `git+${pathToFileURL(source)}`);
});
