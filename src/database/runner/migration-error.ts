import {
  CancelledError,
  DatabaseError,
  LOCK_NOT_AVAILABLE,
  QueryError,
  type Reason,
} from "../errors";
import type { ScriptStatement, MigrationStep } from "../migration";
import type { Failure } from "./transaction";

const SHOWN_LINES = 12;
const SHOWN_CHARACTERS = 1000;

/** Errors in the data, and broken constraints. */
const ABOUT_ROWS = /^(22|23|P0)/;
/** Refused in a transaction; a commit inside a block; a new enum value used before its commit. */
const NEEDS_OWN_COMMIT = ["25001", "2D000", "55P04"];

export class MigrationError extends DatabaseError {
  /** Where in the file a statement written by hand failed. */
  readonly offset?: number;

  constructor(
    message: string,
    readonly step?: MigrationStep,
    readonly statement?: ScriptStatement,
    readonly reason?: Reason,
  ) {
    super(message);
    this.offset = statement?.offset;
  }
}

/** Makes a failure into an error for the user. `state` is a sentence on the database's state. */
export function explainFailure(
  { cause, facts }: Failure,
  state: string,
  step?: MigrationStep,
): unknown {
  if (cause instanceof CancelledError) return new CancelledError(`Cancelled. ${state}`);
  if (!(cause instanceof DatabaseError)) return cause;
  const { statement, blockers = [] } = facts;
  const reason = cause instanceof QueryError ? cause.reason : undefined;
  const verb = step?.direction === "backward" ? "Reverting" : "Applying";
  const what = step ? `${verb} ${step.migration.name}` : "The change";
  const location = locationOf(statement, reason);
  const meaning = ABOUT_ROWS.test(reason?.code ?? "") ? statement?.failure : undefined;
  const lines = [
    `${what} failed${location && ` at ${location}`}: ${meaning ?? cause.message}`,
    statement && `  Statement: ${shortened(statement.sql).replaceAll("\n", "\n    ")}`,
    reason && `  PostgreSQL: SQLSTATE ${reason.code}${meaning ? `, ${reason.message}` : ""}`,
    reason?.detail && `  Detail: ${reason.detail}`,
    reason?.hint && hintOf(reason.hint, statement),
    ...blockers.map((blocker) => `  Holding locks: ${blocker}`),
    reason && adviceFor(reason, statement),
    state,
  ];
  return new MigrationError(lines.filter(Boolean).join("\n"), step, statement, reason);
}

function locationOf(statement?: ScriptStatement, reason?: Reason): string {
  const { table, field } = statement?.subject ?? {};
  const parts = field ? [table, field] : [reason?.table ?? table, reason?.column];
  return parts.filter(Boolean).join(".");
}

function shortened(sql: string): string {
  const shown = sql.slice(0, SHOWN_CHARACTERS).split("\n").slice(0, SHOWN_LINES).join("\n");
  // Such as that of a role or a user mapping.
  const hidden = shown.replace(/(\bpassword\s*=?\s*)(E?'(?:[^']|'')*'?|\$\w*\$.*)/gis, "$1'***'");
  return shown.length < sql.length ? `${hidden} …` : hidden;
}

const UNKNOWN_DEPENDANT =
  "  The models do not know of what depends on it. Drop that first, or add it to them in a migration before this one.";

function hintOf(hint: string, statement?: ScriptStatement): string {
  const isGenerated = statement !== undefined && statement.offset === undefined;
  return isGenerated && hint.includes("CASCADE") ? UNKNOWN_DEPENDANT : `  Hint: ${hint}`;
}

function adviceFor({ code, detail }: Reason, statement?: ScriptStatement): string | undefined {
  if (code === LOCK_NOT_AVAILABLE) {
    return "  It gave way so that others would not queue behind it. Try again, or raise --lock-timeout.";
  }
  // PostgreSQL gives no hint where a view or policy is on a column that gets another type.
  if (statement?.subject && code === "0A000" && detail?.includes(" depends on column ")) {
    return UNKNOWN_DEPENDANT;
  }
  if (NEEDS_OWN_COMMIT.includes(code) && statement?.offset !== undefined) {
    return "  Under the line -- NO TRANSACTION, each statement or BEGIN … COMMIT block commits by itself.";
  }
  return undefined;
}
