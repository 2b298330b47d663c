import type { Exclusions } from "../../database/introspection/ignored";
import type { Project } from "../project";
import { projectTablesOf } from "../project-tables";

/** What the project's settings keep out of imports and comparisons. */
export function exclusionsOf(project: Project): Exclusions {
  return { ...projectTablesOf(project), ignore: project.settings.ignore };
}
