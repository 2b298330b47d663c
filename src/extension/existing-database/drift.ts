import * as vscode from "vscode";
import type { Difference, Drift } from "../../project/drift/check-drift";
import type { Project } from "../../project/project";
import { showComparison } from "../diagram/comparisons";
import { openModels, saveProjectFiles } from "../documents";
import { generateMigration } from "../migrations/create";
import { commandFor, type Services } from "../services";
import { log } from "../ui/log";
import { SHOW_LOG, notify } from "../ui/messages";
import { showSql } from "../ui/show-sql";
import { counted } from "../ui/words";
import { recordAsApplied } from "./record";
import { watched } from "./watching";

type Entry = vscode.QuickPickItem & { readonly run?: () => unknown };

const ICONS: Readonly<Record<Difference["change"], string>> = {
  extra: "diff-added",
  missing: "diff-removed",
  changed: "diff-modified",
};

export async function checkDrift(services: Services, project: Project): Promise<void> {
  const { engine, connections } = services;
  await saveProjectFiles(project);
  const { label, drift } = await connections.use(project, async ({ label, choice }) => ({
    label,
    drift: await watched(`Checking ${label} for drift`, (watching) =>
      engine.run("checkDrift", project, choice, watching),
    ),
  }));
  for (const { message } of drift.differences) log().warn(`Drift: ${message}`);
  for (const note of drift.notes) log().info(`Not counted as drift: ${note}`);
  if (drift.differences.length === 0) {
    return notify(
      "info",
      `No drift: ${label} is what its applied migrations built.`,
      drift.notes.length > 0 ? SHOW_LOG : {},
    );
  }
  const title = `Drift in ${label}`;
  await showComparison(vscode.Uri.file(project.modelsFile), {
    title,
    before: drift.expected,
    after: drift.actual,
  });
  await showList(services, project, drift, title);
}

/** It stays open beside the diagram, and a notification brings it back once it is closed. */
async function showList(
  services: Services,
  project: Project,
  drift: Drift,
  title: string,
): Promise<void> {
  const action = (icon: string, label: string, description: string, run: () => unknown): Entry => ({
    label,
    description,
    iconPath: new vscode.ThemeIcon(icon),
    alwaysShow: true,
    run,
  });
  const count = counted(drift.differences.length, "difference");
  const record = commandFor("recordAsApplied", project.modelsFile);
  const entries: Entry[] = [
    ...(drift.nothingApplied
      ? [
          action(
            "check",
            "Record Migrations as Applied",
            "None is recorded in this database yet",
            record,
          ),
        ]
      : [
          action("discard", "Show SQL That Restores the Database", "Nothing is run", () =>
            showSql("Restore", drift.restoreSql),
          ),
          action("edit", "Adopt the Changes into the Models", "Edits the models file", () =>
            adopt(services, project, drift),
          ),
        ]),
    { label: count, kind: vscode.QuickPickItemKind.Separator },
    ...drift.differences.map(({ change, message }): Entry => {
      // A label turns `$(name)` into an icon.
      return {
        label: message.replaceAll("$(", "\\$("),
        iconPath: new vscode.ThemeIcon(ICONS[change]),
      };
    }),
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
