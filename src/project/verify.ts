import { leftoverObjects } from "../database/review/leftover-facts";
import { type Rehearsal, rehearse } from "../database/review/rehearse";
import { EMPTY_SCHEMA } from "../schema/schema";
import { NO_HINTS } from "../schema/hints";
import { withLeftoversOf } from "../migrations/automigrate/leftovers";
import { describeAction } from "../migrations/describe";
import { loadHistory } from "./history/history";
import { runnableMigrations } from "./history/runnable";
import { pendingChanges, planChanges } from "./make/pending-changes";
import { loadModels } from "./models-source";
import type { Project } from "./project";
import { locateProblems, throwOnErrors } from "./project-error";

export interface VerifyOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (message: string) => void;
}

/** Runs the history forward, backward and forward again on a throw-away database. */
export async function verifyProject(
  project: Project,
  options: VerifyOptions = {},
): Promise<Rehearsal> {
  const models = loadModels(project);
  const history = loadHistory(project);
  const changes = pendingChanges(models, history.schemaAt()).actions.map(describeAction);
  if (changes.length > 0) {
    // The history cannot match the models, and the changes say why more clearly than a catalog.
    const problems = changes.map(
      (change) => `The models have a change with no migration: ${change}.`,
    );
    return { outcome: "failed", problems, notRun: [], notes: ["Generate a migration first."] };
  }
  const after = withLeftoversOf(history.schemaAt(), models.schema);
  const direct = planChanges({
    models,
    before: EMPTY_SCHEMA,
    after,
    hints: NO_HINTS,
  });
  throwOnErrors(locateProblems(project.modelsFile, models.document.text, direct.problems));
  return rehearse(runnableMigrations(project, history), direct.stages, {
    ...options,
    leftovers: leftoverObjects(after),
  });
}
