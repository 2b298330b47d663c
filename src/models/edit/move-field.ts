import { formsAround } from "../../edn/edit-layout";
import { moveItem } from "../../edn/edit-move";
import { isCollection } from "../../edn/node";
import type { EditOf } from "./add";
import { requireDeclaration } from "./addresses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";

/** `to` is the field's place afterwards, among those written in the same vector. */
export function moveField(draft: Draft, { model, name, to }: EditOf<"move-field">): Draft {
  const { document } = draft.file;
  const { form } = requireDeclaration(draft.file, { kind: "field", model, name });
  const list = formsAround(document, form.start).at(-2);
  if (!isCollection(list) || document.problems.length > 0) {
    refuse("The text has a syntax error. Correct that first.");
  }
  if (!Number.isInteger(to)) refuse(`${to} is no place in a list of fields.`);
  const index = Math.min(Math.max(to, 0), list.items.length - 1);
  return amend(draft, moveItem(document, list, list.items.indexOf(form), index));
}
