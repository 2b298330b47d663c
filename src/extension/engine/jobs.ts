import { dataJobs } from "../data/jobs";
import { diagramJobs } from "../diagram/jobs";
import { existingDatabaseJobs } from "../existing-database/jobs";
import { projectJobs } from "./project-jobs";

/** All that `Engine.run` can run. This file and what it imports must not import `vscode`. */
export const jobs = {
  ...projectJobs,
  ...diagramJobs,
  ...existingDatabaseJobs,
  ...dataJobs,
};
