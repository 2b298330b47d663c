import type { ModelsSource } from "../models-source";
import type { Preview } from "../preview";
import type { Project } from "../project";
import { type FileProblem, ProjectError } from "../project-error";
import type { Questioner } from "../questioner";

export interface MakeOptions {
  /** Without one, nothing is asked: a likely rename is a drop and an add, with a warning. */
  readonly questioner?: Questioner;
  /** The default is the file on disk. */
  readonly models?: ModelsSource;
  readonly name?: string;
  /** One-line edits to make to the models first. */
  readonly edits?: readonly string[];
  /** Writes nothing, and leaves the models as they are. */
  readonly dryRun?: boolean;
  /** Applies hints even though the last migration holds the very same ones. */
  readonly repeatHints?: boolean;
}

export interface Made {
  /** The new migration, or in a dry run what it would be. Absent if there are no changes. */
  readonly migration?: Preview & { readonly path: string; readonly number: number };
  readonly warnings: readonly FileProblem[];
}

/** Writes the next migration, and removes the hints that it took from the models. */
export async function makeMigration(project: Project, options: MakeOptions = {}): Promise<Made> {
  throw new ProjectError(`${project.root} ${options.name}`);
}
