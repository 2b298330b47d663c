import { planMigration } from "../../plan/plan";
import { mapStatements } from "../../plan/stage";
import { NO_HINTS } from "../../schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import { previewSql } from "../preview";
import { isError, ProjectError } from "../project-error";

/** The SQL that builds the schema in an empty database. */
export function toSql(schema: Schema): string {
  const { stages, problems } = planMigration(EMPTY_SCHEMA, schema, NO_HINTS);
  const errors = problems.filter(isError);
  if (errors.length > 0) throw new ProjectError(errors.map(({ message }) => message).join("\n"));
  // An empty database has no rows and no clients, so no hazard applies.
  const plain = mapStatements(stages, (statement) => ({ ...statement, hazards: [] }));
  return previewSql({ direction: "forward", actions: [], script: { stages: plain } });
}
