import { withSession } from "../../database/connection/open-session";
import { compareHistory } from "../../database/history/compare-history";
import { readRecords } from "../../database/history/migrations-table";
import { readPushedHints } from "../../database/history/pushed-hints";
import { stepsTo } from "../../database/history/steps";
import type { MigrationStep } from "../../database/migration";
import { migrate } from "../../database/runner/migrate";
import { MigrationError } from "../../database/runner/migration-error";
import { repairHistory } from "../../database/runner/repair";
import { REPEAT_HINTS } from "../../plan/actual-column";
import type { Connection } from "../connections/connection";
import { asRunnable, migrationsTablePath } from "../history/runnable";
import type { Project } from "../project";
import { locateProblems, ProjectError } from "../project-error";
import { forgetRecordedHints, refusePushedHints } from "./after-push";
import { type Confirming, confirmOrCancel, confirmSteps } from "./confirm-steps";
import { isUncreated, loadRunnable } from "./database-history";
import { requireMatch } from "./fake";
import { type Destination, stepsAhead } from "./preview-migrate";
import { type DoneStep, doneStep, sessionOptions } from "./progress";

export type { DoneStep, Progress } from "./progress";

export interface MigrateOptions extends Destination, Confirming {
  /** Asks before losing data. A protected connection always asks. */
  readonly confirmLosses?: boolean;
  /** Runs a migration even though a push has applied its hints. */
  readonly repeatHints?: boolean;
  /** How long to wait for another runner, and for a table's lock. */
  readonly limits?: { readonly lockWaitMs?: number; readonly lockTimeoutMs?: number };
}

/** Applies or reverts migrations, and gives those that it did. */
export async function migrateDatabase(
  project: Project,
  connection: Connection,
  options: MigrateOptions,
): Promise<DoneStep[]> {
  const { number, outOfOrder, fake, repeatHints, limits, onProgress } = options;
  const migrations = loadRunnable(project);
  // A history that cannot be replayed to its end is refused before any of it runs.
  migrations.at(-1)?.load().history.schemaAt();

  // No session is open during a question, so that an unanswered one blocks nobody.
  let confirmed: readonly MigrationStep[] | undefined;
  if (fake || connection.protected || options.confirmLosses) {
    confirmed = await stepsAhead(project, connection, migrations, options);
    // Refuse first, so that the user is not asked to confirm what would then fail.
    if (confirmed.length > 0 && !repeatHints && !isUncreated(connection.target)) {
      const pushed = await withSession(connection.target, sessionOptions(options), (session) =>
        readPushedHints(session, migrationsTablePath(project)),
      );
      refusePushedHints(confirmed, pushed, fake);
    }
    await confirmSteps(connection, confirmed, options);
  }

  try {
    const done = await withSession(connection.target, sessionOptions(options), async (session) => {
      const pushed = await readPushedHints(session, migrationsTablePath(project));
      if (pushed.hints.length > 0 && !repeatHints) {
        const history = await compareHistory(
          migrations,
          await readRecords(session, pushed.table.path),
        );
        refusePushedHints(stepsTo(history, { number, outOfOrder }), pushed, fake);
      }
      if (fake && confirmed?.length) await requireMatch(project, session, migrations, confirmed);
      const taken = await migrate(session, migrations, {
        table: migrationsTablePath(project),
        plainTables: connection.projectTables.plainTables,
        number,
        outOfOrder,
        fake,
        limits,
        settings: repeatHints ? [`SET LOCAL ${REPEAT_HINTS} = on`] : [],
        confirmed,
        onProgress: (event) =>
          onProgress?.("step" in event ? { kind: event.kind, ...doneStep(event.step) } : event),
      });
      if (pushed.hints.length > 0 && (fake || repeatHints)) {
        await forgetRecordedHints(project, session, migrations, taken);
      }
      return taken;
    });
    return done.map(doneStep);
  } catch (error) {
    throw withLocation(error);
  }
}

/** Makes the records agree with files that were edited or removed on purpose. */
export async function repairDatabase(
  project: Project,
  connection: Connection,
  options: Confirming,
): Promise<readonly string[]> {
  const migrations = loadRunnable(project);
  if (connection.protected) {
    const question = `Repair the migrations table of ${connection.label}?`;
    await confirmOrCancel(options.questioner, connection, question);
  }
  return withSession(connection.target, sessionOptions(options), (session) =>
    repairHistory(session, migrations, { table: migrationsTablePath(project) }),
  );
}

/** Turns the failure of a statement in a SQL migration into a problem at its line in the file. */
function withLocation(error: unknown): unknown {
  if (!(error instanceof MigrationError) || !error.step || error.offset === undefined) return error;
  const { path, text } = asRunnable(error.step.migration).load().migration;
  const { offset, message } = error;
  return new ProjectError(
    locateProblems(path, text, [
      { start: offset, end: offset, message, code: "migration-failed", severity: "error" },
    ]),
  );
}
