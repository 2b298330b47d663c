import { entrySource, keyIn, setEntry, valueIn } from "../../edn/edit-insert";
import type { EdnText, Owner } from "../model-edit";
import { amend, type Draft } from "./draft";
import { refuse } from "./edit-result";
import { writeTypes } from "./field-types";
import { addTopLevelEntry, removeOption, setOption } from "./forms";
import { checkedForm, checkedOption } from "./inputs";
import { removeTidily } from "./remove-tidily";

/** The options that mean nothing without a field's `:foreign-key`. */
export const FOREIGN_KEY_OPTIONS: readonly string[] = ["on-delete", "on-update"];

export function changeOption(
  draft: Draft,
  target: Owner,
  path: readonly [string, ...string[]],
  value: EdnText | null,
): Draft {
  path.forEach(checkedOption);
  if (value !== null) return setOption(draft, target, path, checkedForm(value));

  const [option] = path;
  const givesType = option === "foreign-key" || option === "example";
  if (target.kind !== "field" || !givesType) return removeOption(draft, target, path);
  return [option, ...(option === "foreign-key" ? FOREIGN_KEY_OPTIONS : [])].reduce(
    (next, name) => removeOption(next, target, [name]),
    writeTypes(draft, [target]),
  );
}

export function changeNaming(draft: Draft, option: string, value: EdnText | null): Draft {
  const { document } = draft.file;
  const rules = valueIn(document.forms[0], "db/naming");
  if (value === null) {
    const key = keyIn(rules, option);
    return key ? amend(draft, removeTidily(draft.file, [key])) : draft;
  }
  const [name, source] = [checkedOption(option), checkedForm(value)];
  if (!rules)
    return addTopLevelEntry(draft, "db/naming", `{${entrySource(document, name, source)}}`);
  if (rules.kind !== "map") refuse(":db/naming must be a map of rules, { … }. Correct that first.");
  return amend(draft, setEntry(document, rules, name, source, "space"));
}
