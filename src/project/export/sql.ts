import { planMigration } from "../../plan/plan";
import { mapStatements } from "../../plan/stage";
import { NO_HINTS } from "../../schema/hints";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import { previewSql } from "../preview";
import { isError, ProjectError } from "../project-error";

/** What builds the schema in an empty database. */
export function toSql(schema: Schema): string {
  const { stages, problems } = planMigration(EMPTY_SCHEMA, schema, NO_HINTS);
  const errors = problems.filter(isError);
  if (errors.length > 0) throw new ProjectError(errors.map(({ message }) => message).join("\n"));
  // With no rows and no readers yet, nothing is at risk.
  const plain = mapStatements(stages, (statement) => ({ ...statement, hazards: [] }));
  return previewSql({ direction: "forward", actions: [], script: { stages: plain } });
}
