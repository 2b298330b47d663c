import { connectionJobs } from "../connections/jobs";
import { dataJobs } from "../data/jobs";
import { diagramJobs } from "../diagram/jobs";
import { existingDatabaseJobs } from "../existing-database/jobs";
import { migrationJobs } from "../migrations/jobs";
import { previewJobs } from "../preview/jobs";
import { projectJobs } from "./project-jobs";

/** All that `Engine.run` can run. This file and what it imports must not import `vscode`. */
export const jobs = {
  ...projectJobs,
  ...connectionJobs,
  ...migrationJobs,
  ...previewJobs,
  ...diagramJobs,
  ...existingDatabaseJobs,
  ...dataJobs,
};
