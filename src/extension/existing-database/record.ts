import { counted } from "../../models/problems";
import type { Project } from "../../project/project";
import { saveProjectFiles } from "../documents";
import type { Services } from "../services";
import { notify } from "../ui/messages";
import { editorQuestioner } from "../ui/questioner";
import { watched } from "./watching";

/** Records the pending migrations without running them, where the database already matches. */
export async function recordAsApplied(
  { engine, connections }: Services,
  project: Project,
): Promise<void> {
  await saveProjectFiles(project);
  await connections.use(project, async ({ label, choice }) => {
    const steps = await watched(`Comparing ${label} with the migrations`, (watching) =>
      engine.run("migrate", project, choice, {
        ...watching,
        fake: true,
        questioner: editorQuestioner,
      }),
    );
    connections.databaseChanged(project);
    notify(
      "info",
      steps.length === 0
        ? `No migration is pending in ${label}.`
        : `Recorded ${counted(steps.length, "migration")} as applied to ${label}, which already matched.`,
    );
  });
}
