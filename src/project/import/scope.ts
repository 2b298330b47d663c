import type { Scope } from "../../database/introspection/ignored";
import { migrationsTablePath } from "../history/runnable";
import type { Project } from "../project";

/** What the project's settings keep out of imports and comparisons. */
export function scopeOf(project: Project): Scope {
  return { migrationsTable: migrationsTablePath(project), ignore: project.settings.ignore };
}
