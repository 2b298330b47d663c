/** A failure whose message is written for the user, and never holds a password. */
export class DatabaseError extends Error {}

/** The connection's settings are wrong, or it cannot be opened, or it was lost. */
export class ConnectionError extends DatabaseError {
  constructor(
    readonly kind: "settings" | "unreachable" | "password" | "tls" | "refused" | "busy" | "lost",
    message: string,
  ) {
    super(message);
  }
}

export class CancelledError extends DatabaseError {
  constructor(message = "Cancelled.") {
    super(message);
  }
}

/** What PostgreSQL says about an error. */
export interface Reason {
  /** The SQLSTATE. */
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly hint?: string;
  readonly table?: string;
  readonly column?: string;
  readonly constraint?: string;
}

/** PostgreSQL refused a statement. */
export class QueryError extends DatabaseError {
  constructor(
    readonly reason: Reason,
    /** Which statement of a batch it was. */
    readonly index: number,
    /** Where in that statement, if PostgreSQL says so. */
    readonly offset?: number,
  ) {
    super(reason.message);
  }
}

export const LOCK_NOT_AVAILABLE = "55P03";
export const DEADLOCK = "40P01";

export function hasCode(error: unknown, ...codes: readonly string[]): error is QueryError {
  return error instanceof QueryError && codes.includes(error.reason.code);
}

/** The SQLSTATE of a library's error, or the system's code such as `ENOENT`. Empty without one. */
export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}
