import { basename, dirname, join } from "node:path";
import type { Schema } from "../../schema/schema";
import { isSamePath, realPath } from "../files/paths";
import { writeTextFile } from "../files/text-file";
import { loadModels } from "../models-source";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { toDbml } from "./dbml";
import type { ExportFormatName } from "./formats";
import { toJsonSchema } from "./json-schema";
import { toMermaid } from "./mermaid";
import { toOpenApi } from "./openapi";
import { toSql } from "./sql";
import { toTypeScript } from "./typescript";

const WRITERS: Readonly<Record<ExportFormatName, (schema: Schema, title: string) => string>> = {
  sql: toSql,
  typescript: toTypeScript,
  "json-schema": (schema, title) => JSON.stringify(toJsonSchema(schema, title), undefined, 2),
  openapi: (schema, title) => JSON.stringify(toOpenApi(schema, title), undefined, 2),
  mermaid: toMermaid,
  dbml: toDbml,
};

/** The project's models, or those in `text`, in another format. It needs no database. */
export function exportModels(project: Project, format: ExportFormatName, text?: string): string {
  return exportSchema(loadModels(project, text).schema, format, basename(project.root));
}

export function exportSchema(schema: Schema, format: ExportFormatName, title: string): string {
  return WRITERS[format](schema, title);
}

/** Replaces an earlier export, but never a file of the project itself. */
export function exportToFile(project: Project, format: ExportFormatName, path: string): void {
  if (isOwnFile(project, path)) {
    throw new ProjectError(
      `${path} is, or would be read as, one of the project's own files. Export to another place.`,
    );
  }
  writeTextFile(path, `${exportModels(project, format)}\n`);
}

function isOwnFile(project: Project, path: string): boolean {
  const { root, modelsFile, settingsFile, layoutFile, migrationsDir, squashedDir } = project;
  const real = realPath(path);
  const files = [modelsFile, settingsFile, layoutFile, join(root, ".env")];
  return (
    files.some((file) => isSamePath(realPath(file), real)) ||
    [migrationsDir, squashedDir].some((folder) => isSamePath(realPath(folder), dirname(real)))
  );
}
