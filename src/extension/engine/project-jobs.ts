import { isFile } from "../../project/files/text-file";
import { pathKey } from "../../project/files/paths";
import { findProjects, projectOfFile } from "../../project/locate-project";
import type { Project } from "../../project/project";

/** The projects under the workspace's folders, and those of files that were opened from elsewhere. */
function projectsIn(folders: readonly string[], files: readonly string[]): Project[] {
  const found = [
    ...folders.flatMap(findProjects),
    ...files.filter(isFile).flatMap((file) => projectOfFile(file) ?? []),
  ];
  return [...new Map(found.map(({ project }) => [pathKey(project.modelsFile), project])).values()];
}

export const projectJobs = { projectsIn };
