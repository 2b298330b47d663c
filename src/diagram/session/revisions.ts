// A gesture is made on what the user sees, which may be older than the text. It refers to objects
// by name, so it still applies to a newer text, as long as those objects have not changed.
import { createHash } from "node:crypto";
import { textOf } from "../../edn/edit";
import { modelAddress, modelOf } from "../../models/edit/addresses";
import { tableNameOf } from "../../models/lookup";
import { isAddress, type ModelEdit, type Owner } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import { readModels } from "../../models/read-models";
import type { Gesture } from "../protocol";

const KEPT = 24;

export function revisionOf(text: string): string {
  return createHash("sha1").update(text).digest("base64");
}

/** The models and types that an edit is about. */
function subjectsOf(edit: ModelEdit): Owner[] {
  if (edit.kind === "add-object") return [];
  if (edit.kind === "add-foreign-key") return [modelAddress(edit.model), modelAddress(edit.target)];
  if ("target" in edit) {
    const model = modelOf(edit.target);
    return [model === undefined ? edit.target : modelAddress(model)];
  }
  if ("model" in edit && edit.model !== undefined) return [modelAddress(edit.model)];
  return "type" in edit ? [{ kind: "type", name: edit.type }] : [];
}

/** Whether an edit refers to an index in a list, or replaces a whole list. */
function goesByIndex(edit: ModelEdit): boolean {
  if (edit.kind === "set-option") return edit.value?.startsWith("[") === true;
  return ["move-field", "remove-trait", "expand-trait"].includes(edit.kind);
}

/** The text of a declaration, and of the models that extend it. */
function sourceOf(file: ModelsFile, subject: Owner): string {
  const { kind, name } = subject;
  if (!isAddress(subject)) {
    const form = file.sourceMap.find(subject)?.form;
    return form ? textOf(file.document.text, form) : "";
  }
  return file.declarations
    .filter(({ address }) => address.kind === kind)
    .filter(
      ({ address }) => (kind === "model" ? tableNameOf(file, address.name) : address.name) === name,
    )
    .map(({ form }) => textOf(file.document.text, form))
    .join("\n");
}

/** The last few texts that the webview was shown. */
export class Revisions {
  private readonly trail: { revision: string; text: string; byGesture: boolean }[] = [];

  add(revision: string, text: string, byGesture: boolean): void {
    this.trail.push({ revision, text, byGesture });
    if (this.trail.length > KEPT) this.trail.shift();
  }

  /** Whether the gesture still means in `file`, the latest text, what it meant when it was made. */
  allows({ revision, edits }: Gesture, file: ModelsFile): boolean {
    const index = this.trail.findLastIndex((entry) => entry.revision === revision);
    const [seen, ...later] = index < 0 ? [] : this.trail.slice(index);
    if (!seen) return false;
    if (later.length === 0) return true;
    // Quick gestures arrive before the earlier ones' patches, but the user expects those changes.
    if (later.every(({ byGesture }) => byGesture) && !edits.some(goesByIndex)) return true;
    const before = readModels(seen.text, { cache: file.cache });
    return edits
      .flatMap(subjectsOf)
      .every((subject) => sourceOf(before, subject) === sourceOf(file, subject));
  }
}
