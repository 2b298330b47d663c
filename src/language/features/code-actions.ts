import { type CodeAction, CodeActionKind, type WorkspaceEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../edn/node";
import { applyModelEdit } from "../../models/edit/apply-model-edit";
import type { ModelEdit } from "../../models/model-edit";
import { touches } from "../../models/source-map/narrowing";
import type { Schema } from "../../schema/schema";
import type { Analysis } from "../analysis";
import type { Mark } from "../pending";
import { workspaceEdit } from "../ranges";
import { UserError } from "../refusal";
import { diagnosticOf } from "./diagnostics";
import { refactoringsAt } from "./refactorings";

/** With `data` and no `edit`, the edit is computed only when the user picks the action. */
export interface LazyAction extends CodeAction {
  readonly data?: { readonly uri: string; readonly edit: ModelEdit };
}

export function quickFixes(
  source: TextDocument,
  problems: readonly Mark[],
  span: Span,
): LazyAction[] {
  return problems
    .filter((problem) => touches(problem, span))
    .flatMap((problem): LazyAction[] => {
      const { fix, repair } = problem;
      const diagnostics = [diagnosticOf(source, problem)];
      const action = { kind: CodeActionKind.QuickFix, diagnostics, isPreferred: true };
      const edits = fix?.edits ?? [];
      if (fix && edits.length > 0)
        return [{ ...action, title: fix.title, edit: workspaceEdit(source, edits) }];
      if (!repair) return [];
      return [{ ...action, title: repair.title, data: { uri: source.uri, edit: repair.edit } }];
    });
}

export function refactorings({ source, file }: Analysis, offset: number): LazyAction[] {
  return refactoringsAt(file, offset).map(({ title, edit }) => ({
    title,
    kind: CodeActionKind.RefactorRewrite,
    data: { uri: source.uri, edit },
  }));
}

/** `migrated` decides whether a change needs a hint for the next migration. */
export function editOf(
  { source, file }: Analysis,
  edit: ModelEdit,
  migrated: Schema | undefined,
): WorkspaceEdit {
  const result = applyModelEdit(file, edit, migrated);
  if (result.kind === "refused") throw new UserError(result.reason);
  return workspaceEdit(source, result.edits);
}
