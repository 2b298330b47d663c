import { memoize } from "../../schema/memoize";
import type { Option } from "../language/language";

export interface OptionEntry {
  readonly option: Option;
  readonly property: string;
}

/** A list of options, made quick to look up. */
export interface OptionIndex {
  readonly entries: readonly OptionEntry[];
  readonly names: readonly string[];
  /** Under each spelling of the name. */
  readonly byName: ReadonlyMap<string, OptionEntry>;
  readonly required: readonly OptionEntry[];
}

function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

export const indexOf = memoize((options: readonly Option[]): OptionIndex => {
  const entries = options.map((option) => ({
    option,
    property: option.property ?? camelCase(option.name),
  }));
  return {
    entries,
    names: options.map(({ name }) => name),
    byName: new Map(
      entries.flatMap((entry) => [
        [entry.option.name, entry],
        [entry.option.name.replaceAll("-", "_"), entry],
      ]),
    ),
    required: entries.filter(({ option }) => option.required),
  };
});
