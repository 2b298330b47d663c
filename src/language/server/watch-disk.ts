// Polls for changes on disk, such as a branch switch: not every editor has a file watcher, and a
// watcher does not see paths outside the workspace.
import { statSync } from "node:fs";
import { listMigrationFiles } from "../../project/history/migration-files";
import { projectOfFile } from "../../project/locate-project";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";

/** For each file, a text that changes whenever its project, or one of its migrations, does. */
function fingerprintsOf(paths: readonly string[]): Map<string, string> {
  const byProject = new Map<string, string>();
  return new Map(
    paths.map((path) => {
      const project = projectOfFile(path)?.project;
      if (!project) return [path, ""];
      const print = byProject.get(project.root) ?? fingerprintOf(project);
      byProject.set(project.root, print);
      return [path, print];
    }),
  );
}

function fingerprintOf(project: Project): string {
  try {
    const { files, problems } = listMigrationFiles(project.migrationsDir);
    return JSON.stringify([project, problems, files.map((file) => stampOf(file.path))]);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    return JSON.stringify([project, error.problems]);
  }
}

function stampOf(path: string): unknown {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return [path, size, mtimeMs, ctimeMs];
  } catch {
    return [path];
  }
}

const LOOK_EVERY_MS = 1000;

export interface DiskWatch {
  /** Polls now, for an answer that must not be based on outdated migrations. */
  look(): void;
  stop(): void;
}

export function watchDisk(openPaths: () => readonly string[], onChange: () => void): DiskWatch {
  let known = new Map<string, string>();
  const look = (): void => {
    const before = known;
    known = fingerprintsOf(openPaths());
    if ([...known].some(([path, print]) => (before.get(path) ?? print) !== print)) onChange();
  };
  const timer = setInterval(look, LOOK_EVERY_MS).unref();
  return { look, stop: () => clearInterval(timer) };
}
