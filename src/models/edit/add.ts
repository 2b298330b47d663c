import { appendItem, entrySource, insertItem } from "../../edn/edit-insert";
import { printFlat } from "../../edn/print";
import * as build from "../../edn/build";
import { MEMBER_LISTS } from "../../schema/kinds";
import { toName } from "../../schema/names";
import { isReferenced, type ModelEdit, type NewDeclaration } from "../model-edit";
import { modelAddress, refuseIfTaken, requireDeclaration } from "./addresses";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { addToList, addToTopLevel, listIn, withRootMap } from "./forms";
import { checkedForm, checkedName, declarationSource, optionsSource } from "./inputs";

export type EditOf<Kind extends ModelEdit["kind"]> = Extract<ModelEdit, { kind: Kind }>;

export function addModel(draft: Draft, { name, bare }: EditOf<"add-model">): Draft {
  const form = bare ? "[]" : "[[:id :serial {:primary-key true}]]";
  return declare(draft, { kind: "model", name, form });
}

export function declare(start: Draft, { kind, name: typed, form }: NewDeclaration): Draft {
  if (!isReferenced(kind)) return addToTopLevel(start, kind, checkedForm(form));
  const name = checkedName(typed, kind);
  refuseIfTaken(start.file, { kind, name: toName(name) });
  if (kind !== "model") return addToTopLevel(start, kind, checkedForm(form));
  return appendModel(start, name, checkedForm(form));
}

export function addObject(draft: Draft, edit: EditOf<"add-object">): Draft {
  const { object, type, options = {} } = edit;
  const kind = object === "view" || object === "partition" ? "model" : object;
  const name = checkedName(edit.name, kind);
  refuseIfTaken(draft.file, { kind, name: toName(name) });
  if (object === "view" && options.view === undefined) refuse("A view needs its query.");
  if (kind === "model") return appendModel(draft, name, optionsSource(options));
  const head = [`:${name}`, ...(type === undefined ? [] : [checkedForm(type)])];
  const isBare = head.length === 1 && Object.keys(options).length === 0;
  return addToTopLevel(draft, kind, isBare ? `:${name}` : declarationSource(head, options));
}

export function appendModel(start: Draft, name: string, source: string): Draft {
  const { draft, root } = withRootMap(start);
  const { document } = draft.file;
  return amend(
    draft,
    appendItem(document, root, entrySource(document, name, source), "blank-line"),
  );
}

export function addMember(draft: Draft, edit: EditOf<"add-member">): Draft {
  const { file } = draft;
  const { model, member } = edit;
  const owner = requireDeclaration(file, modelAddress(model));
  const name = checkedName(edit.name, member);
  refuseIfTaken(file, { kind: member, model, name: toName(name) });
  const source = declarationSource([`:${name}`, checkedForm(edit.type)], edit.options);

  const list = listIn(owner, MEMBER_LISTS[member]);
  if (edit.after === undefined || !list)
    return addToList(draft, model, MEMBER_LISTS[member], source);
  const neighbour = requireDeclaration(file, { kind: member, model, name: edit.after });
  const index = list.items.indexOf(neighbour.form) + 1;
  return amend(draft, insertItem(file.document, list, index, source, "line"));
}

export function addEnum(draft: Draft, edit: EditOf<"add-enum">): Draft {
  const name = checkedName(edit.name, "type");
  refuseIfTaken(draft.file, { kind: "type", name: toName(name) });
  const choices = printFlat(build.vector(edit.choices.map(build.string)));
  const source = declarationSource([`:${name}`, ":enum"], { choices });
  return edit.model === undefined
    ? addToTopLevel(draft, "type", source)
    : addToList(draft, edit.model, "types", source);
}
