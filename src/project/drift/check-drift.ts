import { withSession } from "../../database/connection/open-session";
import { readRecords } from "../../database/history/migrations-table";
import { setPathSql } from "../../database/history/search-path";
import { type Comparison, type Difference, compareDatabase } from "../../database/drift/compare";
import { planMigration } from "../../plan/plan";
import { combined, transaction } from "../../plan/stage";
import { NO_HINTS } from "../../schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import type { Connection } from "../connections/connection";
import { withAcceptedExpressions } from "../import/accepted-expressions";
import { exclusionsOf } from "../import/exclusions";
import { appliedState } from "../migrate/applied-state";
import { isUncreated } from "../migrate/database-history";
import { type Watching, sessionOptions } from "../migrate/progress";
import { previewSql, sqlComment } from "../preview";
import type { Project } from "../project";
import { isError } from "../project-error";
import { unmanagedDropsOf } from "../push/unmanaged-drops";

export type { Difference };

/** How a database differs from what its applied migrations built. It is plain data. */
export interface Drift {
  /** None means that there is no drift. */
  readonly differences: readonly Difference[];
  /** What was seen and does not count, a line each. */
  readonly notes: readonly string[];
  /** The database has no record of any migration, as right after an import. */
  readonly nothingApplied: boolean;
  readonly expected: Schema;
  /** The database's schema, spelled like `expected` wherever it does not differ. */
  readonly actual: Schema;
  /** Makes the database what the migrations built. It is empty where there is no drift. */
  readonly restoreSql: string;
}

const UNTOUCHED: Drift = {
  differences: [],
  notes: [],
  nothingApplied: true,
  expected: EMPTY_SCHEMA,
  actual: EMPTY_SCHEMA,
  restoreSql: "",
};

/** Compares a database with its applied migrations. It only reads. */
export async function checkDrift(
  project: Project,
  connection: Connection,
  watching: Watching = {},
): Promise<Drift> {
  if (isUncreated(connection.target)) return UNTOUCHED;
  const { comparison, nothingApplied } = await withSession(
    connection.target,
    sessionOptions(watching),
    async (session) => {
      const { schema, sqlMigrations } = await appliedState(project, session);
      const exclusions = exclusionsOf(project);
      return {
        comparison: await compareDatabase(session, schema, { ...exclusions, sqlMigrations }),
        nothingApplied: (await readRecords(session, exclusions.migrationsTable)).length === 0,
      };
    },
  );
  const { differences, notes, target, actual } = comparison;
  const drift = { differences, notes, nothingApplied, expected: target };
  if (differences.length === 0) return { ...drift, actual, restoreSql: "" };
  const restoreSql = await restoring(comparison, nothingApplied);
  return { ...drift, actual: withAcceptedExpressions(actual), restoreSql };
}

async function restoring(comparison: Comparison, nothingApplied: boolean): Promise<string> {
  const plan = planMigration(comparison.actual, comparison.target, NO_HINTS);
  const errors = plan.problems.filter(isError).map(({ message }) => message);
  const drops = await unmanagedDropsOf(comparison, plan.stages, NO_HINTS);
  const reasons = [
    ...(nothingApplied
      ? ["No migration is recorded as applied, so it would drop everything."]
      : []),
    ...errors,
    ...drops.map((one) => `It would drop ${one}, which the models do not manage.`),
  ];
  // The SQL may be run with psql, which does not set the search_path as the runner does.
  const { name, path, setting } = comparison.inspection.home;
  const entering =
    path.schemas[0] === name ? [] : [{ sql: setPathSql(setting, "session"), hazards: [] }];
  const sql = previewSql({
    direction: "forward",
    actions: [],
    script: { stages: combined([transaction([...entering, ...comparison.repairs])], plan.stages) },
  });
  // SQL that is known to be wrong or harmful is shown, but must not run when it is piped to psql.
  return reasons.length === 0
    ? sql
    : sqlComment(["This needs your judgement before it can run:", ...reasons, "", sql].join("\n"));
}
