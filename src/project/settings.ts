/** What `tablewright.edn` says. It is the same for the editor and the command line. */
export interface Settings {
  /** `:models` and `:migrations`, relative to the settings file. */
  readonly models?: string;
  readonly migrations?: string;
  readonly migrationsTable?: string;
  readonly connections: readonly NamedConnection[];
  /** The connection to use when none is named and `DATABASE_URL` is not set. */
  readonly defaultConnection?: string;
  readonly ignore: IgnoredObjects;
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

/** Names as in SQL, with or without their schema. `*` stands for any text. */
export interface IgnoredObjects {
  readonly schemas: readonly string[];
  /** Views and partitions too. */
  readonly tables: readonly string[];
  readonly indexes: readonly string[];
  readonly functions: readonly string[];
  readonly triggers: readonly string[];
  readonly extensions: readonly string[];
}

export const SETTINGS_FILE = "tablewright.edn";

export const DEFAULT_MIGRATIONS_TABLE = "automigrate_migrations";

export const DEFAULT_SETTINGS: Settings = {
  connections: [],
  ignore: { schemas: [], tables: [], indexes: [], functions: [], triggers: [], extensions: [] },
  advice: {},
};
