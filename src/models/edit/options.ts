import type { Address, EdnText } from "../model-edit";
import type { Draft } from "./draft";
import { writeTypes } from "./field-types";
import { removeOption, setOption } from "./forms";
import { checkedForm, checkedOption } from "./inputs";

/** The options that mean nothing without a field's `:foreign-key`. */
export const FOREIGN_KEY_OPTIONS: readonly string[] = ["on-delete", "on-update"];

export function changeOption(
  draft: Draft,
  target: Address,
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
