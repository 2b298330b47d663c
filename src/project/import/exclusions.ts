import type { Exclusions } from "../../database/introspection/ignored";
import { projectTablesOf } from "../project-tables";
import type { Project } from "../project";

/** What the project's settings keep out of imports and comparisons. */
export function exclusionsOf(project: Project): Exclusions {
  return { ...projectTablesOf(project), ignore: project.settings.ignore };
}
