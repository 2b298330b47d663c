import * as vscode from "vscode";
import { counted } from "../../models/problems";
import type { Project } from "../../project/project";
import type { SeedResult } from "../../project/seed/seed";
import { DEFAULT_ROWS } from "../../project/seed/seed-options";
import { saveProjectFiles } from "../documents";
import type { Services } from "../services";
import { log } from "../ui/log";
import { answered, notify, SHOW_LOG } from "../ui/messages";
import { withProgress } from "../ui/progress";
import { showSql } from "../ui/show-sql";

const TITLE = "Insert Sample Rows";

export async function insertSampleRows(
  { engine, connections }: Services,
  project: Project,
): Promise<void> {
  await saveProjectFiles(project);
  const rows = await askForCount();
  const { current } = await connections.list(project);
  const ways = [
    { label: "Insert the rows", description: `into ${current.label}`, inserts: true },
    { label: "Show the SQL", description: "and change nothing", inserts: false },
  ];
  const { inserts } = await answered(vscode.window.showQuickPick(ways, { title: TITLE }));
  if (!inserts) {
    // The rows must fit those that the database has. Where there is none, they fit empty tables.
    const { choice } =
      current.problem === undefined ? await connections.connectionFor(project) : {};
    const result = await withProgress("Making sample rows", ({ signal }) =>
      engine.run("sampleRowsSql", project, choice, rows, signal),
    );
    await showSql("Sample rows", result.sql);
    if (result.notes.length > 0) tell("These are the sample rows.", result);
    return;
  }

  await connections.use(project, async ({ choice, label }) => {
    const result = await withProgress(`Inserting sample rows into ${label}`, ({ signal, report }) =>
      engine.run("insertSampleRows", project, choice, rows, signal, report),
    );
    connections.databaseChanged(project);
    const total = result.tables.reduce((sum, table) => sum + table.rows, 0);
    tell(
      `Inserted ${counted(total, "row")} into ${counted(result.tables.length, "table")} of ${label}.`,
      result,
    );
  });
}

async function askForCount(): Promise<number> {
  const answer = vscode.window.showInputBox({
    title: TITLE,
    prompt: "How many rows should each table get?",
    value: String(DEFAULT_ROWS),
    validateInput: (text) =>
      /^\s*[1-9]\d{0,8}\s*$/.test(text) ? undefined : "Give a whole number, such as 100.",
  });
  return Number(await answered(answer));
}

function tell(outcome: string, { notes: [note, ...others] }: SeedResult): void {
  if (note === undefined) return notify("info", outcome);
  const more = others.length > 0 ? ` (${others.length} more in the log)` : "";
  notify("warn", `${outcome} ${note}${more}`, more ? SHOW_LOG : {});
  for (const other of others) log().warn(other);
}
