import { counted } from "../../models/problems";
import type { Watching } from "../../project/migrate/progress";
import type { Project } from "../../project/project";
import type { DirectOptions } from "../../project/push/direct-change";
import { openModels, saveProjectFiles } from "../documents";
import type { Services } from "../services";
import { log } from "../ui/log";
import { SHOW_LOG, notify, showProblems } from "../ui/messages";
import { editorQuestioner } from "../ui/questioner";
import { showSql } from "../ui/show-sql";
import { watched } from "./watching";

function directOptions(project: Project, title: string, watching: Watching): DirectOptions {
  return {
    ...watching,
    questioner: editorQuestioner,
    models: openModels(project),
    isAbridged: true,
    async show(sql, warnings) {
      showProblems(warnings);
      await showSql(title, sql);
    },
  };
}

export async function push(
  { engine, connections }: Services,
  project: Project,
  additive: boolean,
): Promise<void> {
  await saveProjectFiles(project);
  await connections.use(project, async ({ label, choice }) => {
    const { changed, heldBack } = await watched(`Pushing to ${label}`, (watching) =>
      engine.run("pushModels", project, choice, {
        ...directOptions(project, "Push", watching),
        additive,
      }),
    ).finally(() => connections.databaseChanged(project));
    const done = changed ? `Pushed the models to ${label}.` : `Nothing to push to ${label}.`;
    if (heldBack.length === 0) return notify("info", done);
    for (const difference of heldBack) log().info(`Left as it is in the database: ${difference}`);
    notify(
      "info",
      `${done} It still has ${counted(heldBack.length, "difference")} from them.`,
      SHOW_LOG,
    );
  });
}

export async function reset({ engine, connections }: Services, project: Project): Promise<void> {
  await saveProjectFiles(project);
  await connections.use(project, async ({ label, choice }) => {
    const changed = await watched(`Resetting ${label}`, (watching) =>
      engine.run("resetDatabase", project, choice, directOptions(project, "Reset", watching)),
    ).finally(() => connections.databaseChanged(project));
    notify(
      "info",
      changed ? `Rebuilt the models in ${label}.` : "Nothing to reset: the models are empty.",
    );
  });
}
