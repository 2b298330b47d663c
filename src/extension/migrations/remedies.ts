// The commands to offer when a history is inconsistent or disagrees with the database.
import { basename } from "node:path";
import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { Project } from "../../project/project";
import { requireTrust } from "../connections/connections";
import { saveProjectFiles } from "../documents";
import type { Services } from "../services";
import { answered, notify } from "../ui/messages";
import { withProgress } from "../ui/progress";
import { editorQuestioner } from "../ui/questioner";

export interface Remedy {
  readonly title: string;
  readonly command: string;
}

const REPAIR: Remedy = { title: "Repair Records…", command: "repairRecords" };
const RECORD: Remedy = { title: "Record as Applied", command: "recordAsApplied" };

/** By the code of the problem that each fixes. */
const REMEDIES: Readonly<Record<string, Remedy>> = {
  edited: REPAIR,
  "missing-file": REPAIR,
  "out-of-order": { title: "Apply Out of Order", command: "migrateOutOfOrder" },
  "duplicate-number": { title: "Renumber…", command: "rebase" },
  "unfinished-rebase": { title: "Finish Renumbering…", command: "rebase" },
  "already-pushed": RECORD,
  "partly-pushed": { title: "Push Models", command: "push" },
};

/** PostgreSQL's codes for a table, type, function or schema that is there already. */
const ALREADY_THERE = ["42P07", "42710", "42723", "42P06"];

/** For a listing or an error: both have `problems` with codes, and a failed statement its `reason`. */
export function remedyFor(source: unknown): Remedy | undefined {
  type Coded = { readonly code: string };
  const { problems = [], reason } = source as { problems?: readonly Coded[]; reason?: Coded };
  // After an import, the database has all that the first migration would create.
  if (reason && ALREADY_THERE.includes(reason.code)) return RECORD;
  return problems.map(({ code }) => REMEDIES[code]).find(Boolean);
}

async function confirm(message: string, lines: readonly string[], button: string): Promise<void> {
  await answered(
    vscode.window.showWarningMessage(message, { modal: true, detail: lines.join("\n") }, button),
  );
}

export function repairRecords({ engine, connections }: Services, project: Project): Promise<void> {
  return connections.use(project, async ({ label, choice }) => {
    const { problems } = await engine.run("listMigrations", project, choice);
    const lines = problems.flatMap(({ code, name }) => {
      if (code === "edited")
        return `• ${name} counts as applied as it is now. Its edits are not run.`;
      return code === "missing-file" ? `• ${name} is forgotten. What it did is not undone.` : [];
    });
    if (lines.length === 0) return notify("info", `The records of ${label} need no repair.`);
    await confirm(`Make the records of ${label} agree with the files?`, lines, "Repair");
    const done = await withProgress(`Repairing the records of ${label}`, ({ signal }) =>
      engine.run("repair", project, choice, { signal, questioner: editorQuestioner }),
    );
    connections.databaseChanged(project);
    notify("info", `Repaired ${counted(done.length, "record")} in ${label}.`);
  });
}

export async function rebase({ engine }: Services, project: Project): Promise<void> {
  // Rebasing runs git, which runs programs that the repository configures.
  requireTrust();
  await saveProjectFiles(project);
  const { moves, reason } = await engine.run("rebaseMigrations", project, { dryRun: true });
  if (moves.length === 0) return notify("info", "No two migrations have the same number.");
  const lines = moves.map(({ from, to }) => `• ${basename(from)} becomes ${basename(to)}`);
  if (reason) lines.push(`They move because ${reason}.`);
  await confirm(`Renumber ${counted(moves.length, "migration")}?`, lines, "Renumber");
  await engine.run("rebaseMigrations", project);
}
