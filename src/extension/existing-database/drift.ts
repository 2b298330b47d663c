import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { Difference, Drift } from "../../project/drift/check-drift";
import type { Project } from "../../project/project";
import { showComparison } from "../diagram/comparisons";
import { openModels, saveProjectFiles } from "../documents";
import { generateMigration } from "../migrations/create";
import { commandFor, type Services } from "../services";
import { actionEntry, type PickItem, withoutIcons } from "../ui/entries";
import { log } from "../ui/log";
import { SHOW_LOG, notify } from "../ui/messages";
import { showSql } from "../ui/show-sql";
import { recordAsApplied } from "./record";
import { watched } from "./watching";

const ICONS: Readonly<Record<Difference["change"], string>> = {
  extra: "diff-added",
  missing: "diff-removed",
  changed: "diff-modified",
};

export async function checkDrift(services: Services, project: Project): Promise<void> {
  const { engine, connections } = services;
  await saveProjectFiles(project);
  const { name, label, drift } = await connections.use(
    project,
    async ({ name, label, choice }) => ({
      name,
      label,
      drift: await watched(`Checking ${label} for drift`, (watching) =>
        engine.run("checkDrift", project, choice, watching),
      ),
    }),
  );
  for (const { message } of drift.differences) log().warn(`Drift: ${message}`);
  for (const note of drift.notes) log().info(`Not counted as drift: ${note}`);
  if (drift.differences.length === 0) {
    await engine.run("showModels", project.modelsFile);
    return notify(
      "info",
      `No drift: ${label} is what its applied migrations built.`,
      drift.notes.length > 0 ? SHOW_LOG : {},
    );
  }
  await showComparison(vscode.Uri.file(project.modelsFile), {
    // The notice on the diagram has no room for the host.
    title: `Drift in ${name}`,
    before: drift.expected,
    after: drift.actual,
  });
  await showList(services, project, drift, `Drift in ${label}`);
}

/** The list stays open beside the diagram. Once it is closed, a notification can reopen it. */
async function showList(
  services: Services,
  project: Project,
  drift: Drift,
  title: string,
): Promise<void> {
  const count = counted(drift.differences.length, "difference");
  const record = commandFor("recordAsApplied", project.modelsFile);
  const restore = (): unknown => showSql("Restore", drift.restoreSql);
  const takeOver = (): unknown => adopt(services, project, drift);
  const actions = drift.nothingApplied
    ? [
        actionEntry(
          "check",
          "Record Migrations as Applied",
          record,
          "None is recorded in this database yet",
        ),
      ]
    : [
        actionEntry("discard", "Show SQL That Restores the Database", restore, "Nothing is run"),
        actionEntry("edit", "Adopt the Changes into the Models", takeOver, "Edits the models file"),
      ];
  const entries: PickItem[] = [
    ...actions,
    { label: count, kind: vscode.QuickPickItemKind.Separator },
    ...drift.differences.map(({ change, message }) => ({
      label: withoutIcons(message),
      iconPath: new vscode.ThemeIcon(ICONS[change]),
    })),
  ];
  const chosen = await vscode.window.showQuickPick(entries, {
    title,
    placeHolder: "Filter the differences",
    ignoreFocusOut: true,
  });
  if (chosen?.run) await chosen.run();
  else
    notify("warn", `${title}: ${count}.`, {
      "Show List": () => showList(services, project, drift, title),
    });
}

async function adopt(services: Services, project: Project, drift: Drift): Promise<void> {
  await vscode.window.showTextDocument(vscode.Uri.file(project.modelsFile), {
    viewColumn: vscode.ViewColumn.One,
  });
  const { adopted, refused } = await services.engine.run(
    "adoptDrift",
    project,
    drift,
    openModels(project),
  );
  await services.engine.run("showModels", project.modelsFile);
  for (const subject of adopted) log().info(`Adopted: ${subject}`);
  for (const reason of refused) log().warn(`Not adopted: ${reason}`);
  if (refused.length > 0)
    return notify("warn", `Edit the models yourself for ${refused[0]}`, SHOW_LOG);
  notify(
    "info",
    "The models now say what the database has. It still needs a migration, recorded there as applied.",
    {
      async "Generate and Record"() {
        await generateMigration(services, project);
        await recordAsApplied(services, project);
      },
    },
  );
}
