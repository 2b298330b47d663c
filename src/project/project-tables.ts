import type { ProjectTables } from "../database/history/default-schema";
import { readModels } from "../models/read-models";
import { sqlPathOf } from "../schema/names";
import { readTextFileIfPresent } from "./files/text-file";
import { loadHistory } from "./history/history";
import { migrationsTablePath } from "./history/runnable";
import type { Project } from "./project";

export function projectTablesOf(project: Project): ProjectTables {
  return { migrationsTable: migrationsTablePath(project), plainTables: () => plainTables(project) };
}

/** Names that a table in a named schema has too are left out, as they don't identify the schema. */
function plainTables(project: Project): string[] {
  const text = readTextFileIfPresent(project.modelsFile)?.text;
  const schema = text === undefined ? loadHistory(project).schemaAt() : readModels(text).schema;
  const paths = [...schema.tables.values()].map(sqlPathOf);
  const elsewhere = new Set(paths.flatMap((path) => (path.schema === undefined ? [] : path.name)));
  const plain = paths.flatMap((path) => (path.schema === undefined ? path.name : []));
  const telling = plain.filter((name) => !elsewhere.has(name));
  return telling.length > 0 ? telling : plain;
}
