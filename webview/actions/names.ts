/** The stem, or the stem with the first number that makes it new. */
export function freeName(stem: string, taken: readonly string[], separator = "_"): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}${separator}${number}`;
  return name;
}

/** A name without its schema. */
export function localName(name: string): string {
  return name.slice(name.indexOf(".") + 1);
}

/** A name as it was typed, in the spelling that the cards and forms have. */
export function nameOfTyped(typed: string): string {
  return typed
    .trim()
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/^:?(public\.)?/, "")
    .replace(/-|\s+/g, "_");
}
