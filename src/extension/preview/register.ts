import * as vscode from "vscode";
import type { Direction } from "../../database/migration";
import { counted } from "../../models/problems";
import type { Project } from "../../project/project";
import { unsavedModels } from "../documents";
import { registerProjectCommand, type Services } from "../services";
import { activePath, type CommandTarget, migrationOfTarget } from "../targets";
import { answered } from "../ui/messages";
import { registerPreviewDocuments, showPreview } from "./documents";
import type { PreviewSubject } from "./subject";

type Entry = vscode.QuickPickItem & { readonly subject?: PreviewSubject; readonly path?: string };

export function registerPreview(services: Services): void {
  registerPreviewDocuments(services);
  registerProjectCommand(services, "previewChanges", (_, project) =>
    showPreview(project, { kind: "changes" }),
  );
  registerProjectCommand(services, "previewSql", async (_, project, target) =>
    showPreview(project, await subjectFor(services, project, target)),
  );
  registerProjectCommand(services, "previewBackward", async (_, project, target) => {
    const active = activePath();
    const path = migrationOfTarget(project, target ?? (active && vscode.Uri.file(active)))?.path;
    await showPreview(
      project,
      path
        ? { kind: "migration", path, direction: "backward" }
        : await askSubject(services, project),
    );
  });
}

/** What to preview: the target migration, the next step for the models, or the user's choice. */
async function subjectFor(
  services: Services,
  project: Project,
  target: CommandTarget,
): Promise<PreviewSubject> {
  if (target === undefined) return askSubject(services, project);
  const path = migrationOfTarget(project, target)?.path;
  if (path) return { kind: "migration", path, direction: "forward" };
  return { kind: (await countChanges(services, project)) === 0 ? "pending" : "changes" };
}

/** Undefined if the files have an error, which the preview then shows. */
function countChanges({ engine }: Services, project: Project): Promise<number | undefined> {
  return engine.run("unmigratedChanges", project, unsavedModels(project)).then(
    ({ length }) => length,
    () => undefined,
  );
}

async function askSubject(services: Services, project: Project): Promise<PreviewSubject> {
  const { migrations } = await services.engine.run("listMigrations", project);
  const changes = await countChanges(services, project);
  const pending: Entry = {
    label: "Pending migrations",
    description: "what Migrate would run",
    iconPath: new vscode.ThemeIcon("play"),
    subject: { kind: "pending" },
  };
  const unmigrated: Entry = {
    label: "Model changes",
    description: changes
      ? `${counted(changes, "change")} with no migration yet`
      : "follows the models as you type",
    iconPath: new vscode.ThemeIcon("edit"),
    subject: { kind: "changes" },
  };
  const entries: Entry[] = [
    ...(changes === 0 ? [pending, unmigrated] : [unmigrated, pending]),
    { label: "One migration", kind: vscode.QuickPickItemKind.Separator },
    ...migrations.toReversed().map(({ name, path }) => ({
      label: name,
      iconPath: new vscode.ThemeIcon("file"),
      path,
    })),
  ];
  const { subject, path = "" } = await answered(
    vscode.window.showQuickPick(entries, { title: "Preview SQL" }),
  );
  return subject ?? { kind: "migration", path, direction: await askDirection() };
}

async function askDirection(): Promise<Direction> {
  const directions = [
    { label: "Forward", description: "what applying it runs", direction: "forward" },
    { label: "Backward", description: "what reverting it runs", direction: "backward" },
  ] as const;
  return (await answered(vscode.window.showQuickPick(directions, { title: "Preview SQL" })))
    .direction;
}
