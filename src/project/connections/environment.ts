import { parse } from "dotenv";
import { join } from "node:path";
import { readTextFileIfPresent } from "../files/text-file";
import type { Project } from "../project";

export type Environment = Readonly<Record<string, string | undefined>>;

/** The variables of the `.env` at the project's root, under those of the process. */
export function environmentOf(project: Project, own: Environment = process.env): Environment {
  const file = readTextFileIfPresent(join(project.root, ".env"));
  return file ? { ...parse(file.text), ...own } : own;
}
