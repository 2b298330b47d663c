import type { Exclusions } from "../../database/introspection/ignored";
import { landmarksOf } from "../landmarks";
import type { Project } from "../project";

/** What the project's settings keep out of imports and comparisons. */
export function scopeOf(project: Project): Exclusions {
  return { ...landmarksOf(project), ignore: project.settings.ignore };
}
