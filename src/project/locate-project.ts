import { existsSync, readdirSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, extname, join, resolve } from "node:path";
import { isSamePath, pathKey, realPath } from "./files/paths";
import { isFile, isFolder, readTextFileIfPresent } from "./files/text-file";
import type { Project, ProjectOverrides } from "./project";
import { type FileProblem, locateProblems, problemsOf, throwOnErrors } from "./project-error";
import { readSettings } from "./read-settings";
import {
  DEFAULT_MIGRATIONS_TABLE,
  DEFAULT_SETTINGS,
  type Settings,
  SETTINGS_FILE,
} from "./settings";

const DEFAULT_MODELS = "resources/db/models.edn";
const MODELS_PATHS = [DEFAULT_MODELS, "db/models.edn", "models.edn"];
const UNSEARCHED_FOLDERS = /^(\..*|node_modules|target|dist|out)$/;
const MAX_SEARCH_DEPTH = 6;

/** A project even where its settings have mistakes: it then has what could be read of them. */
export interface FoundProject {
  readonly project: Project;
  readonly problems: readonly FileProblem[];
}

/**
 * The project in a folder, or else the nearest one above it in the same repository. Where there is
 * none, it is the project that `init` would create in the folder. Throws if the settings are wrong.
 */
export function locateProject(folder: string, overrides: ProjectOverrides = {}): Project {
  const start = resolve(folder);
  const ownPaths = overrides.resourcesDir ?? overrides.modelsFile;
  const marks = ownPaths === undefined ? [SETTINGS_FILE, ...MODELS_PATHS] : [SETTINGS_FILE];
  const nearest = upwardFrom(start)
    .filter((one) => one === start || !holdsAnything(one))
    .find((one) => marks.some((mark) => isFile(join(one, mark))));
  const root = nearest === undefined ? start : rootAround(nearest);
  const resourcesDir = overrides.resourcesDir && resolve(start, overrides.resourcesDir);
  const { project, problems } = projectAt(root, { ...overrides, resourcesDir });
  throwOnErrors(problems);
  return project;
}

/** The project whose models, settings, layout or migration this file is. It never throws. */
export function projectOfFile(path: string): FoundProject | undefined {
  const file = resolve(path);
  // From the top, because `resources/db` with its `models.edn` looks like a root too.
  const candidates = upwardFrom(dirname(file))
    .toReversed()
    .map((root) => projectAt(root))
    .filter(({ project }) => roleOfFile(project, file) !== undefined);
  const withSettings = candidates.findLast(({ project }) => isFile(project.settingsFile));
  return withSettings ?? candidates.find(({ project }) => couldOwn(project, file));
}

export type FileRole = "models" | "settings" | "layout" | "migration";

export function roleOfFile(project: Project, path: string): FileRole | undefined {
  if (isSamePath(path, project.modelsFile)) return "models";
  if (isSamePath(path, project.settingsFile)) return "settings";
  if (isSamePath(path, project.layoutFile)) return "layout";
  return isSamePath(dirname(path), project.migrationsDir) ? "migration" : undefined;
}

/** Every project in a workspace folder, outermost first. It never throws. */
export function findProjects(folder: string): FoundProject[] {
  const found = new Map<string, FoundProject>();
  for (const mark of marksUnder(resolve(folder), MAX_SEARCH_DEPTH)) {
    const one = projectOfFile(mark);
    if (one) found.set(pathKey(one.project.modelsFile), one);
  }
  return [...found.values()].sort((a, b) => a.project.root.length - b.project.root.length);
}

/** The project with exactly this root, whether or not it has any files yet. It never throws. */
export function projectAt(root: string, overrides: ProjectOverrides = {}): FoundProject {
  const settingsFile = join(root, SETTINGS_FILE);
  const { settings, problems } = loadSettings(settingsFile);
  const resources = resolve(root, overrides.resourcesDir ?? "resources");
  const modelsFile =
    overrides.modelsFile !== undefined || overrides.resourcesDir !== undefined
      ? resolve(resources, overrides.modelsFile ?? "db/models.edn")
      : resolve(root, settings.models ?? usualModelsPath(root));
  const migrationsDir = migrationsPath(root, resources, modelsFile, settings, overrides);
  const layoutName = `${basename(modelsFile, extname(modelsFile))}.layout.json`;
  const project: Project = {
    root,
    settingsFile,
    modelsFile,
    layoutFile: join(dirname(modelsFile), layoutName),
    migrationsDir,
    squashedDir: `${migrationsDir}-squashed`,
    migrationsTable:
      overrides.migrationsTable ?? settings.migrationsTable ?? DEFAULT_MIGRATIONS_TABLE,
    settings,
  };
  return { project, problems };
}

function usualModelsPath(root: string): string {
  return MODELS_PATHS.find((path) => isFile(join(root, path))) ?? DEFAULT_MODELS;
}

function migrationsPath(
  root: string,
  resources: string,
  modelsFile: string,
  settings: Settings,
  overrides: ProjectOverrides,
): string {
  if (overrides.migrationsDir !== undefined) return resolve(resources, overrides.migrationsDir);
  if (settings.migrations !== undefined && overrides.resourcesDir === undefined) {
    return resolve(root, settings.migrations);
  }
  const beside = join(dirname(modelsFile), "migrations");
  // Automigrate keeps its migrations here wherever `--models-file` points.
  const fixed = join(resources, "db/migrations");
  return overrides.modelsFile !== undefined && !isFolder(beside) && isFolder(fixed)
    ? fixed
    : beside;
}

function loadSettings(path: string): { settings: Settings; problems: readonly FileProblem[] } {
  try {
    const text = readTextFileIfPresent(path)?.text;
    if (text === undefined) return { settings: DEFAULT_SETTINGS, problems: [] };
    const { settings, problems } = readSettings(text);
    return { settings, problems: locateProblems(path, text, problems) };
  } catch (error) {
    return { settings: DEFAULT_SETTINGS, problems: problemsOf(error) };
  }
}

/** Without settings, only a models file makes a project; it may be one that is not saved yet. */
function couldOwn(project: Project, file: string): boolean {
  return isSamePath(file, project.modelsFile) || isFile(project.modelsFile);
}

/** The true root, for a folder that may be the `db` or `resources/db` of a project. */
function rootAround(folder: string): string {
  if (isFile(join(folder, SETTINGS_FILE))) return folder;
  return projectOfFile(join(folder, usualModelsPath(folder)))?.project.root ?? folder;
}

/** A stray models file in the home or temporary folder does not make all below it a project. */
function holdsAnything(folder: string): boolean {
  return [homedir(), tmpdir()].some((shared) => isSamePath(realPath(folder), realPath(shared)));
}

/** The folder and those above it, up to the root of its repository. */
function upwardFrom(folder: string): string[] {
  const isTop = dirname(folder) === folder || existsSync(join(folder, ".git"));
  return isTop ? [folder] : [folder, ...upwardFrom(dirname(folder))];
}

function* marksUnder(folder: string, depth: number): Generator<string> {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return;
  }
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.name === SETTINGS_FILE || entry.name === "models.edn") yield path;
    else if (depth > 0 && entry.isDirectory() && !UNSEARCHED_FOLDERS.test(entry.name)) {
      yield* marksUnder(path, depth - 1);
    }
  }
}
