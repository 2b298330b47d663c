import { applyTextEdits } from "../edn/edit";
import { parse } from "../edn/parse";
import { formattingEdits } from "../models/format/format-models";
import { withProjectLock } from "./files/project-lock";
import { modelsOnDisk } from "./models-source";
import type { Project } from "./project";
import { locateProblems, throwOnErrors } from "./project-error";

/** Only mistakes of syntax stop it, since the layout depends on nothing else. */
export async function formatProject(
  project: Project,
  { dryRun = false }: { readonly dryRun?: boolean } = {},
): Promise<{ readonly differs: boolean }> {
  return dryRun ? format(project, true) : withProjectLock(project, () => format(project, false));
}

async function format(project: Project, dryRun: boolean): Promise<{ readonly differs: boolean }> {
  const source = modelsOnDisk(project);
  const document = parse(source.text);
  throwOnErrors(locateProblems(project.modelsFile, source.text, document.problems));
  const edits = formattingEdits(document);
  if (edits.length > 0 && !dryRun) await source.save(edits, applyTextEdits(source.text, edits));
  return { differs: edits.length > 0 };
}
