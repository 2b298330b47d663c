import { composeEdits } from "../../edn/edit";
import { type TextEdit, valueAt } from "../../edn/node";
import { objectAt } from "../../models/edit/addresses";
import { applyModelEdits } from "../../models/edit/apply-model-edit";
import type { ModelEdit } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { readModels } from "../../models/read-models";
import { toName } from "../../schema/names";
import type { Index } from "../../schema/schema";
import { withProjectLock } from "../files/project-lock";
import { type ModelsSource, currentModels, loadModels } from "../models-source";
import type { Project } from "../project";
import { ProjectError } from "../project-error";
import { type Adoption, adoptions } from "./adoption-edits";
import type { Drift } from "./check-drift";

export interface Adopted {
  /** What was edited, such as `field book/title`. */
  readonly adopted: readonly string[];
  /** What has to be done by hand, each with the reason. */
  readonly refused: readonly string[];
}

/** Edits the models to say what the database has. All else in their text stays as it is. */
export function adoptDrift(project: Project, drift: Drift, open?: ModelsSource): Promise<Adopted> {
  return withProjectLock(project, () => adopt(project, drift, currentModels(project, open)));
}

async function adopt(
  project: Project,
  { expected, actual, nothingApplied }: Drift,
  source: ModelsSource,
): Promise<Adopted> {
  if (nothingApplied) {
    throw new ProjectError(
      "No migration is recorded as applied to this database, so there is no drift to adopt. " +
        "If it has what the migrations build, record them with `tablewright migrate --fake`.",
    );
  }
  let file = loadModels(project, source.text);
  const [root] = file.document.forms;
  const hasNamingRules = root?.kind === "map" && valueAt(root, "db/naming") !== undefined;
  let waiting = adoptions(expected, actual, hasNamingRules);
  let edits: TextEdit[] = [];
  const adopted: string[] = [];
  const reasons = new Map<Adoption, string>();

  // One edit may depend on another, so refused ones are retried as long as any succeeds.
  for (let count = Infinity; waiting.length < count;) {
    count = waiting.length;
    waiting = waiting.filter((adoption) => {
      const result = applyModelEdits(
        file,
        adoption.edits.flatMap((edit) => fitted(edit, file)),
        actual,
      );
      if (result.kind === "refused") return reasons.set(adoption, result.reason);
      if (result.edits.length > 0) adopted.push(adoption.subject);
      edits = composeEdits(edits, result.edits, result.text);
      file = readModels(result.text, { cache: file.cache });
      return false;
    });
  }
  if (edits.length > 0) await source.save(edits, file.document.text);
  return {
    adopted,
    refused: waiting.map((adoption) => `${adoption.subject}: ${reasons.get(adoption)}`),
  };
}

/** Fits an edit to models that already have it, or that say the same in a shorthand. */
function fitted(edit: ModelEdit, { schema }: ModelsFile): ModelEdit[] {
  if (edit.kind === "declare") {
    const declarations = edit.declarations.filter(
      ({ kind, name }) => !objectAt(schema, { kind, name: toName(name) }),
    );
    return declarations.length > 0 ? [{ ...edit, declarations }] : [];
  }
  if (edit.kind === "add-member") {
    return objectAt(schema, { kind: edit.member, model: edit.model, name: toName(edit.name) })
      ? []
      : [edit];
  }
  if (edit.kind !== "remove") return [edit];
  const { target } = edit;
  const found = objectAt(schema, target);
  const column =
    target.kind === "index" && found?.derivedFrom === "index"
      ? (found as Index).elements[0]?.expression
      : undefined;
  if (column?.kind !== "column" || !("model" in target)) return found ? [edit] : [];
  return [
    {
      kind: "set-option",
      target: { kind: "field", model: target.model, name: column.name },
      option: "index",
      value: null,
    },
  ];
}
