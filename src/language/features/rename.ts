import type { Range, WorkspaceEdit } from "vscode-languageserver";
import { textOf } from "../../edn/edit";
import { isCollection, type Span, valueAt } from "../../edn/node";
import { findDeclaration } from "../../models/edit/addresses";
import type { ModelEdit } from "../../models/model-edit";
import type { ModelsFile } from "../../models/models-file";
import type { Schema } from "../../schema/schema";
import type { Analysis } from "../analysis";
import { declarationsAround, mentionAt } from "../names";
import { covers, rangeOf } from "../ranges";
import { UserError } from "../refusal";
import { editOf } from "./code-actions";

interface Renamable extends Span {
  readonly placeholder: string;
  readonly edit: (name: string) => ModelEdit;
}

export function prepareRename(
  { source, file }: Analysis,
  offset: number,
): { range: Range; placeholder: string } {
  const renamable = renamableAt(file, offset);
  return { range: rangeOf(source, renamable), placeholder: renamable.placeholder };
}

/** `migrated` decides whether the rename needs a `:renamed-from` hint. */
export function rename(
  analysis: Analysis,
  offset: number,
  name: string,
  migrated: Schema | undefined,
): WorkspaceEdit {
  return editOf(analysis, renamableAt(analysis.file, offset).edit(name), migrated);
}

function renamableAt(file: ModelsFile, offset: number): Renamable {
  const renamable = nameAt(file, offset) ?? choiceAt(file, offset);
  if (renamable) return renamable;
  throw new UserError(
    "Put the cursor on the name of a model, field, index or type, or on a choice.",
  );
}

function nameAt(file: ModelsFile, offset: number): Renamable | undefined {
  const mention = mentionAt(file, offset);
  if (!mention) return undefined;
  const { start, end, address: target } = mention;
  const placeholder = textOf(file.document.text, mention);
  if (!findDeclaration(file, target)) {
    throw new UserError(`:${placeholder} is not declared in this file, so it cannot be renamed.`);
  }
  const edit = (name: string): ModelEdit => {
    return { kind: "rename", target, name: name.trim().replace(/^:/, "") };
  };
  return { start, end, placeholder, edit };
}

function choiceAt(file: ModelsFile, offset: number): Renamable | undefined {
  const type = declarationsAround(file, offset).at(-1);
  if (type?.address.kind !== "type" || !isCollection(type.form)) return undefined;
  const choices = valueAt(type.form.items[2], "choices");
  const choice = isCollection(choices) && choices.items.find((item) => covers(item, offset));
  if (!choice || choice.kind !== "string") return undefined;
  return {
    start: choice.start + 1,
    end: Math.max(choice.start + 1, choice.end - 1),
    placeholder: choice.value,
    edit: (to) => ({ kind: "rename-choice", type: type.address.name, from: choice.value, to }),
  };
}
