import { IGNORE_KEYS, type IgnorePatterns } from "../database/introspection/ignored";

/** What `tablewright.edn` says. It is the same for the editor and the command line. */
export interface Settings {
  /** `:models` and `:migrations`, relative to the settings file. */
  readonly models?: string;
  readonly migrations?: string;
  readonly migrationsTable?: string;
  readonly connections: readonly NamedConnection[];
  /** The connection to use when none is named and `DATABASE_URL` is not set. */
  readonly defaultConnection?: string;
  readonly ignore: IgnorePatterns;
  /** Advice rules by their code. A rule that is not listed is on. */
  readonly advice: Readonly<Record<string, boolean>>;
}

/** It has either a `url`, without a password, or the name of a variable that holds the URL. */
export interface NamedConnection {
  readonly name: string;
  readonly url?: string;
  readonly urlEnv?: string;
  /** The variable that holds the password. */
  readonly passwordEnv?: string;
  /** Changes to it are always confirmed, and `push`, `reset` and `seed` refuse it. */
  readonly protected: boolean;
}

export const SETTINGS_FILE = "tablewright.edn";

export const DEFAULT_MIGRATIONS_TABLE = "automigrate_migrations";

export const DEFAULT_SETTINGS: Settings = {
  connections: [],
  ignore: Object.fromEntries(IGNORE_KEYS.map((key) => [key, []])),
  advice: {},
};
