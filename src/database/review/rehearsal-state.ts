import { quoteName } from "../../schema/sql-quote";
import type { Session } from "../connection/session";
import { CancelledError, ConnectionError, DatabaseError, QueryError } from "../errors";
import { DEFAULT_MIGRATIONS_TABLE } from "../history/migrations-table";
import { MigrationError } from "../runner/migration-error";
import { describeDifference, type FactDifference, type Facts, readFacts } from "./catalog-facts";

/** A rehearsal's session, and its results so far. */
export interface RehearsalState {
  readonly session: Session;
  readonly problems: string[];
  readonly notRun: string[];
  readonly notes: string[];
}

export function factsOf({ session }: RehearsalState): Promise<Facts> {
  return readFacts(session, DEFAULT_MIGRATIONS_TABLE.name);
}

export function reportDifferences(
  { problems }: RehearsalState,
  when: string,
  differences: readonly FactDifference[],
): void {
  for (const difference of differences)
    problems.push(`${when}, ${describeDifference(difference)}.`);
}

/** Runs `work`, and creates any role that it fails on, since roles belong to the server. */
export async function withRoles<Result>(
  state: RehearsalState,
  work: () => Promise<Result>,
): Promise<Result> {
  const made = new Set<string>();
  for (;;) {
    try {
      return await work();
    } catch (error) {
      const message = error instanceof MigrationError ? error.reason?.message : undefined;
      const role = /^role "(.+)" does not exist$/.exec(message ?? "")?.[1];
      if (role === undefined || made.has(role)) throw error;
      made.add(role);
      await state.session.query(`CREATE ROLE ${quoteName(role)}`);
      state.notes.push(`The history needs the role ${role}, which was created for the rehearsal.`);
    }
  }
}

/** Errors about things that a real server may have, and the embedded database lacks. */
const LACKING =
  /^(extension .* is not available|could not (open|access|load) (extension|file|library)|(role|collation|tablespace|database|language|foreign-data wrapper) .* does not exist|could not create locale|out of (shared )?memory)/;

/** Records an error as a problem of the project, or as something that cannot be run here. */
export function reportError(state: RehearsalState, doing: string, error: unknown): void {
  if (error instanceof CancelledError || !(error instanceof DatabaseError)) throw error;
  const reason =
    error instanceof MigrationError || error instanceof QueryError ? error.reason : undefined;
  const step = error instanceof MigrationError ? error.step : undefined;
  const what = step ? `${step.migration.name} and all after it` : doing;
  if (reason && LACKING.test(reason.message)) {
    state.notRun.push(`${what}: in the embedded database, ${reason.message}.`);
  } else if (error instanceof ConnectionError || (error instanceof MigrationError && !reason)) {
    state.notRun.push(`${what}: the embedded database stopped.`);
  } else {
    state.problems.push(`${doing}: ${error.message}`);
  }
}
