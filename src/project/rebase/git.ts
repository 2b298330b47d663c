// Asks git which branch migrations come from. Without git or a repository, results are empty.
import { spawnSync } from "node:child_process";

const MAIN_BRANCHES = ["origin/HEAD", "origin/main", "origin/master", "main", "master"];

/** The names of the files that a folder has at a commit. */
export function filesAt(folder: string, revision: string): Set<string> | undefined {
  if (revision.startsWith("-")) return undefined;
  const names = git(folder, "ls-tree", "-z", "--name-only", revision, "--", ".");
  return names && new Set(names);
}

/** `filesAt` for each branch that may be the main one, the likeliest first. */
export function filesOnMainBranches(folder: string): Set<string>[] {
  return MAIN_BRANCHES.flatMap((branch) => filesAt(folder, branch) ?? []);
}

/** The folder's files in the order that they reached the current branch. */
export function filesByArrival(folder: string): string[][] {
  const log = ["log", "-z", "-m", "--first-parent", "--no-renames", "--diff-filter=A", "--reverse"];
  const words = git(folder, ...log, "--relative", "--name-only", "--format=%x2F", "--", ".") ?? [];
  const commits: string[][] = [];
  // No file is named `/`, so that marks a commit.
  for (const word of words.map((one) => one.trim())) {
    if (word === "/") commits.push([]);
    else commits.at(-1)?.push(word);
  }
  return commits;
}

function git(cwd: string, ...args: string[]): string[] | undefined {
  const run = spawnSync("git", args, {
    cwd,
    encoding: "utf8",
    windowsHide: true,
    maxBuffer: 1 << 26,
  });
  return run.status === 0 ? run.stdout.normalize("NFC").split("\0").filter(Boolean) : undefined;
}
