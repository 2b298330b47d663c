import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { ListedMigration } from "../../project/migrate/list";
import type { DoneStep, MigrateOptions, Progress } from "../../project/migrate/migrate";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";
import { saveProjectFiles } from "../documents";
import { commandFor, type Services } from "../services";
import { answered, messageOf, notify } from "../ui/messages";
import { withProgress } from "../ui/progress";
import { editorQuestioner } from "../ui/questioner";
import { remedyFor } from "./remedies";
import { iconOfState, isApplied } from "./states";

type Goal = Pick<MigrateOptions, "number" | "outOfOrder">;

/** Applies or reverts until `number` is the last applied. Without one, it applies all. */
export async function migrate(
  services: Services,
  project: Project,
  goal: Goal = {},
): Promise<void> {
  try {
    await reach(services, project, goal);
  } catch (error) {
    const remedy = remedyFor(error);
    if (!remedy) throw error;
    notify("error", messageOf(error), {
      [remedy.title]: commandFor(remedy.command, project.modelsFile),
    });
  }
}

async function reach(services: Services, project: Project, goal: Goal): Promise<void> {
  const { engine, connections } = services;
  await saveProjectFiles(project);
  await connections.use(project, async ({ label, choice }) => {
    const steps = await withProgress(`Migrating ${label}`, ({ signal, report }) =>
      engine.run("migrate", project, choice, {
        ...goal,
        signal,
        questioner: editorQuestioner,
        confirmLosses: true,
        onProgress: (event) => showProgress(event, report),
      }),
    ).finally(() => connections.databaseChanged(project));
    if (steps.length > 0) notify("info", summary(steps, label));
    else await explainNothingToDo(services, project, label);
  });
}

function showProgress(event: Progress, report: (message: string) => void): void {
  if (event.kind === "started") {
    report(`${event.direction === "forward" ? "Applying" : "Reverting"} ${event.name}…`);
  } else if (event.kind === "warning") notify("warn", event.message);
  else if ("message" in event) report(event.message);
}

function summary(steps: readonly DoneStep[], label: string): string {
  const done = (direction: DoneStep["direction"], verb: string, preposition: string): string[] => {
    const [first, ...others] = steps.filter((step) => step.direction === direction);
    if (!first) return [];
    const what = others.length === 0 ? first.name : counted(others.length + 1, "migration");
    return [`${verb} ${what} ${preposition} ${label}.`];
  };
  return [...done("backward", "Reverted", "in"), ...done("forward", "Applied", "to")].join(" ");
}

/** Points out changes without a migration, since new users go straight from editing to Migrate. */
async function explainNothingToDo(
  { engine }: Services,
  project: Project,
  label: string,
): Promise<void> {
  // Mistakes in the models are the language server's to report.
  const changes = await engine.run("unmigratedChanges", project).catch(() => []);
  const message = `Nothing to migrate in ${label}.`;
  if (changes.length === 0) return notify("info", message);
  notify(
    "info",
    `${message} The models have ${counted(changes.length, "change")} with no migration yet.`,
    {
      "Generate Migration": commandFor("generateMigration", project.modelsFile),
    },
  );
}

async function listed(
  { engine, connections }: Services,
  project: Project,
): Promise<{
  readonly label: string;
  readonly migrations: readonly ListedMigration[];
}> {
  return connections.use(project, async ({ label, choice }) => {
    const { migrations } = await withProgress(`Reading the history of ${label}`, ({ signal }) =>
      engine.run("listMigrations", project, choice, signal),
    );
    return { label, migrations };
  });
}

export async function migrateTo(services: Services, project: Project): Promise<void> {
  await saveProjectFiles(project);
  const { label, migrations } = await listed(services, project);
  if (migrations.length === 0) {
    throw new ProjectError('There are no migrations yet. Run "Tablewright: Generate Migration".');
  }
  const stops = migrations.toReversed().map(({ name, number, state }) => ({
    label: name,
    description: effectOfGoingTo(number, migrations),
    iconPath: iconOfState(state),
    number,
  }));
  const start = {
    label: "Before the first migration",
    description: effectOfGoingTo(0, migrations),
    iconPath: new vscode.ThemeIcon("debug-restart"),
    number: 0,
  };
  const options = {
    title: `Migrate ${label} to…`,
    placeHolder: "The last migration to leave applied",
  };
  const { number } = await answered(vscode.window.showQuickPick([...stops, start], options));
  await migrate(services, project, { number });
}

function effectOfGoingTo(number: number, migrations: readonly ListedMigration[]): string {
  const reverts = migrations.filter((one) => one.number > number && isApplied(one)).length;
  const applies = migrations.filter((one) => one.number <= number && !isApplied(one)).length;
  const effects = [reverts > 0 && `reverts ${reverts}`, applies > 0 && `applies ${applies}`];
  return effects.filter(Boolean).join(", ") || "the database is here";
}

export async function revertLast(services: Services, project: Project): Promise<void> {
  const { label, migrations } = await listed(services, project);
  const applied = migrations.filter(({ state }) => state !== "pending");
  if (applied.length === 0) return notify("info", `No migration is applied to ${label}.`);
  await migrate(services, project, { number: applied.at(-2)?.number ?? 0 });
}
