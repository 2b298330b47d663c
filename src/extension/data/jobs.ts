import { type ConnectionChoice, resolveConnection } from "../../project/connections/connection";
import { exportModels } from "../../project/export/export";
import { loadModels } from "../../project/models-source";
import type { Project } from "../../project/project";
import type { SeedResult } from "../../project/seed/seed";

async function insertSampleRows(
  project: Project,
  choice: ConnectionChoice,
  rows: number,
  signal: AbortSignal,
  onWait: (message: string) => void,
): Promise<SeedResult> {
  const { seedDatabase } = await import("../../project/seed/seed");
  return seedDatabase(project, resolveConnection(project, choice), { rows, signal, onWait });
}

async function sampleRowsSql(
  project: Project,
  choice: ConnectionChoice | undefined,
  rows: number,
  signal: AbortSignal,
): Promise<SeedResult & { readonly sql: string }> {
  const seed = await import("../../project/seed/seed");
  const connection = choice && resolveConnection(project, choice);
  return seed.sampleRowsSql(loadModels(project).schema, { rows, signal }, connection);
}

/** What `services.engine.run` runs in the worker thread. Nothing here may import `vscode`. */
export const dataJobs = { insertSampleRows, sampleRowsSql, exportModels };
