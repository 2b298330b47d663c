import { basename, dirname } from "node:path";
import type { Direction } from "../../database/migration";
import { counted } from "../../models/problems";
import {
  type Connection,
  type ConnectionChoice,
  resolveConnection,
} from "../../project/connections/connection";
import { explainMigration } from "../../project/explain";
import { migrationFileAt } from "../../project/history/migration-files";
import { makeMigration } from "../../project/make/make";
import { listMigrations } from "../../project/migrate/list";
import { preflightChanges, previewMigrate } from "../../project/migrate/preview-migrate";
import type { Preview } from "../../project/preview";
import type { Project } from "../../project/project";
import { ProjectError } from "../../project/project-error";
import { BLANK, comment, findingsSummary, type Line, section } from "./page";
import type { PreviewSubject } from "./subject";

export interface PageRequest {
  readonly project: Project;
  readonly subject: PreviewSubject;
  /** The models' text, if an editor has unsaved changes. */
  readonly unsavedModels?: string;
  /** Without it, no database is queried. */
  readonly choice?: ConnectionChoice;
  readonly signal: AbortSignal;
}

export interface Page {
  readonly lines: readonly Line[];
  /** Whether there is SQL, rather than a note that there is nothing to run. */
  readonly hasSql: boolean;
}

function pageOf(parts: readonly (readonly Line[])[], hasSql = true): Page {
  const lines = parts.filter((part) => part.length > 0).flatMap((part) => [BLANK, ...part]);
  return { lines: lines.slice(1), hasSql };
}

function titleOf({ fileName, direction }: Preview): string {
  return `${fileName}, ${direction}`;
}

async function changesPage(request: PageRequest, connection?: Connection): Promise<Page> {
  const { project, unsavedModels: text } = request;
  const models = text === undefined ? undefined : { text, save: async () => {} };
  const { migration, warnings } = await makeMigration(project, { dryRun: true, models });
  if (!migration)
    return pageOf([comment("The models have no changes that need a migration.")], false);
  const preview = connection
    ? await preflightChanges(project, connection, migration, request)
    : migration;
  return pageOf([
    connection ? findingsSummary([preview], connection.label) : [],
    warnings.flatMap(({ message }) => comment(message, "caution")),
    section(
      `${counted(preview.actions.length, "change")} with no migration yet`,
      preview,
      request.subject,
    ),
  ]);
}

async function pendingPage(
  { project, subject, signal }: PageRequest,
  connection?: Connection,
): Promise<Page> {
  if (!connection) return pageOf([], false);
  const previews = await previewMigrate(project, connection, { signal });
  if (previews.length === 0) {
    return pageOf([comment(`No migration is pending for ${connection.label}.`)], false);
  }
  return pageOf([
    comment(`${counted(previews.length, "migration")} pending for ${connection.label}.`),
    findingsSummary(previews, connection.label),
    ...previews.map((preview) => section(titleOf(preview), preview, subject)),
  ]);
}

async function migrationPage(
  { project, subject, signal }: PageRequest,
  path: string,
  direction: Direction,
  connection?: Connection,
): Promise<Page> {
  const file = migrationFileAt(dirname(path), basename(path));
  if (!file) throw new ProjectError(`${basename(path)} is not named like a migration.`);
  const plain = await explainMigration(project, file.number, direction);
  if (!connection) return pageOf([section(titleOf(plain), plain, subject)]);

  const { migrations } = await listMigrations(project, connection, { signal });
  const index = migrations.findIndex(({ number }) => number === file.number);
  const isPending = migrations[index]?.state === "pending";
  const state = comment(`It is ${isPending ? "pending for" : "applied to"} ${connection.label}.`);
  // A pre-flight is meaningful only for a step that the database can take from its current state.
  if (isPending !== (direction === "forward"))
    return pageOf([state, section(titleOf(plain), plain, subject)]);
  const number = isPending ? file.number : (migrations[index - 1]?.number ?? 0);
  const steps = await previewMigrate(project, connection, { number, signal });
  const preview = steps.find((step) => step.path === plain.path) ?? plain;
  const findings = findingsSummary([preview], connection.label);
  return pageOf([state, findings, section(titleOf(preview), preview, subject)]);
}

function previewPage(request: PageRequest): Promise<Page> {
  const { project, subject, choice } = request;
  const connection = choice && resolveConnection(project, choice);
  switch (subject.kind) {
    case "changes":
      return changesPage(request, connection);
    case "pending":
      return pendingPage(request, connection);
    case "migration":
      return migrationPage(request, subject.path, subject.direction, connection);
  }
}

export const previewJobs = { previewPage };
