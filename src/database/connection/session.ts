import type { Target } from "./target";

export type Row = Readonly<Record<string, unknown>>;

/**
 * One connection, to a server or to the embedded database; values are parsed alike for both.
 * Calls fail with `QueryError`, `ConnectionError` or `CancelledError`.
 */
export interface Session {
  readonly target: Target;
  readonly patience: Patience;
  /** Aborting it cancels the running statement on the server, and fails every later call. */
  readonly signal: AbortSignal | undefined;
  /** Runs one statement. */
  query<Result = Row>(sql: string, values?: readonly unknown[]): Promise<Result[]>;
  /** Runs statements in few round trips, up to the first that fails, and gives the rows of each. */
  batch(statements: readonly string[]): Promise<Row[][]>;
  /** The same connection with another signal, or with none, to clean up after a cancel. */
  withSignal(signal: AbortSignal | undefined): Session;
  /** Whether a pooler or proxy stands between, so that the server's session may be shared. */
  isPooled(): Promise<boolean>;
  /** Whether the connection is known to have ended. */
  isLost(): boolean;
  close(): Promise<void>;
}

export interface Patience {
  /** How long a connection may be silent before the server is asked about it. */
  readonly quietMs: number;
  /** How long the server then has to answer. */
  readonly answerMs: number;
}

export interface SessionOptions {
  readonly signal?: AbortSignal;
  readonly patience?: Patience;
  /** Called with the reason if opening takes a while, as when the embedded database is created. */
  readonly onWait?: (message: string) => void;
  /** Called with PostgreSQL's notices and warnings, such as those of `RAISE NOTICE`. */
  readonly onNotice?: (message: string) => void;
}
