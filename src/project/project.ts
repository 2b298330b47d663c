import type { Settings } from "./settings";

/** Where a project's files are, and its settings. It is plain JSON, and its paths are absolute. */
export interface Project {
  readonly root: string;
  /** Any of these may not exist yet. */
  readonly settingsFile: string;
  readonly modelsFile: string;
  readonly layoutFile: string;
  readonly migrationsDir: string;
  /** Holds the originals of squashed migrations, for databases that are still among them. */
  readonly squashedDir: string;
  readonly migrationsTable: string;
  readonly settings: Settings;
}

/** What the command line's flags, or the editor's settings, say instead of `tablewright.edn`. */
export interface ProjectOverrides {
  /** Relative to the folder that the search starts in. */
  readonly resourcesDir?: string;
  /** These two are relative to the resources folder. */
  readonly modelsFile?: string;
  readonly migrationsDir?: string;
  readonly migrationsTable?: string;
}
