import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { type Files, scratchFolder } from "./scratch-folder";

const BUNDLES = ["cli", "sql-parser", "embedded-database"];

/**
 * Builds the command line for the tests of one file, apart from dist/, which others may be
 * rebuilding. It gives the function that makes a project to run it in.
 */
export function useCommandLine(moreBundles: string[] = []) {
  const home = mkdtempSync(join(tmpdir(), "tablewright-build-"));
  const cli = join(home, "dist", "cli.js");
  beforeAll(() => {
    for (const name of ["src", "node_modules"]) {
      symlinkSync(resolve(name), join(home, name), "junction");
    }
    const args = [resolve("esbuild.config.mjs"), ...BUNDLES, ...moreBundles];
    execFileSync(process.execPath, args, { cwd: home });
  });
  afterAll(() => rmSync(home, { recursive: true, force: true }));

  /** `variables` are all that it gets, so that no test can reach a database of the developer's. */
  return function scratchProject(files: Files = {}, variables: Record<string, string> = {}) {
    const project = scratchFolder(files);
    const { PATH, SystemRoot } = process.env;
    const data = scratchFolder();
    const env: NodeJS.ProcessEnv = {
      PATH,
      SystemRoot,
      TABLEWRIGHT_DATA_DIR: data.folder,
      ...variables,
    };
    const run = (...args: string[]) => {
      const options = { cwd: project.folder, env, encoding: "utf8" } as const;
      const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], options);
      return { status, stdout, stderr };
    };
    /** Gives the standard output, and throws unless the command succeeds. */
    const must = (...args: string[]) => {
      const { status, stdout, stderr } = run(...args);
      if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stdout}${stderr}`);
      return stdout;
    };
    return { ...project, cli, env, data, run, must };
  };
}
