// Snippets are written with `STOP` and `stop(…)`, and numbered when they are whole.
import type { Option } from "../../models/language/language";

export const STOP = "${#}";

export function escaped(text: string): string {
  return text.replace(/[$}\\]/g, "\\$&");
}

/** A tab stop with text that typing replaces. */
export function stop(text: string): string {
  return `\${#:${escaped(text)}}`;
}

export function numbered(snippet: string): string {
  let count = 0;
  return snippet.replace(/\\.|\$\{#/gs, (match) => (match === "${#" ? `\${${++count}` : match));
}

/** For an editor that has no snippets, and for labels. */
export function withoutStops(snippet: string): string {
  const unescaped = (text: string): string => text.replace(/\\(.)/gs, "$1");
  return snippet.replace(
    /\\(.)|\$\{#:?((?:\\.|[^\\}])*)\}/gs,
    (_, character?: string, text = "") => {
      return character ?? unescaped(text);
    },
  );
}

/** The start of an option's value, as far as it can be known. */
export function valueSnippet({ value, example }: Option): string {
  switch (value.kind) {
    case "flag":
    case "array":
      return escaped(example);
    case "integer":
      return stop(example);
    case "string":
      return `"${STOP}"`;
    case "strings":
      return `["${STOP}"]`;
    case "string-map":
      return `{"${STOP}" "${STOP}"}`;
    case "map":
      return mapSnippet(value.options);
    case "parameters":
      return `{${STOP}}`;
    case "references":
      return `[${STOP} [${STOP}]]`;
    case "choices":
    case "fields":
    case "names":
    case "keys":
    case "index-elements":
    case "exclude-elements":
    case "partition-by":
    case "declarations":
    case "named-maps":
    case "traits":
      return `[${STOP}]`;
    default:
      return STOP;
  }
}

/** A map with the options that it must have. */
export function mapSnippet(options: readonly Option[]): string {
  const entries = options
    .filter(({ required }) => required)
    .map((option) => `:${option.name} ${valueSnippet(option)}`);
  return `{${entries.join(" ") || STOP}}`;
}

/** Whether the first tab stop is an empty one outside a string, where suggestions help. */
export function opensSlot(snippet: string): boolean {
  const first = snippet.indexOf("${#");
  return first >= 0 && snippet.startsWith(STOP, first) && snippet[first - 1] !== '"';
}
