import type { Project } from "../../project/project";
import { requireTrust } from "../connections/connections";
import { saveProjectFiles } from "../documents";
import type { Services } from "../services";
import { log } from "../ui/log";
import { notify, SHOW_LOG } from "../ui/messages";
import { withProgress } from "../ui/progress";

export async function rehearse({ engine }: Services, project: Project): Promise<void> {
  requireTrust();
  await saveProjectFiles(project);
  const { outcome, problems, notRun, notes } = await withProgress(
    "Rehearsing on a throw-away database",
    ({ signal, report }) => engine.run("verifyProject", project, { signal, onProgress: report }),
  );
  for (const line of [...problems, ...notRun, ...notes]) log().info(line);
  if (outcome === "failed") {
    notify("error", `The rehearsal failed. ${problems[0] ?? ""}`, SHOW_LOG);
  } else if (outcome === "incomplete") {
    notify("warn", `The rehearsal could not run everything. ${notRun[0] ?? ""}`, SHOW_LOG);
  } else {
    const message =
      "The rehearsal passed: the migrations run forward, backward and forward again, " +
      "and build what the models say.";
    notify("info", message, SHOW_LOG);
  }
}
