import type { EdnText, TypeChoice } from "../protocol";

export interface TypedType {
  readonly type: EdnText;
  /** The value of `:array`, or null for none. */
  readonly array: EdnText | null;
}

const WITH_SIZES = /^([\w -]+?)\s*(?:\(\s*(\d+(?:\s*,\s*-?\d+)*)\s*\))?$/;

/**
 * Turns a type as it is typed on a card, such as `varchar(80)[]`, into the models' spelling.
 * EDN passes as it is. The extension checks the result, and says what is wrong with it.
 */
export function readType(typed: string, choices: readonly TypeChoice[]): TypedType {
  const [, base = "", brackets] = /^(.*?)\s*((?:\[\d*\])+)?$/s.exec(typed.trim()) ?? [];
  const array = brackets === undefined ? null : JSON.stringify(brackets);
  const known = choices.find(({ label }) => label.toLowerCase() === base.toLowerCase());
  const [, words, sizes] = WITH_SIZES.exec(base) ?? [];
  if (known || words === undefined) return { type: known?.edn ?? base, array };
  const keyword = `:${words.toLowerCase().replace(/[ _]+/g, "-")}`;
  return { type: sizes ? `[${keyword} ${sizes.split(/\s*,\s*/).join(" ")}]` : keyword, array };
}

/** The choices that fit what is typed so far, those that start with it first. */
export function completeType(typed: string, choices: readonly TypeChoice[]): TypeChoice[] {
  const wanted = typed.trim().toLowerCase();
  const rank = ({ label }: TypeChoice): number => {
    if (label === wanted) return 0;
    return label.startsWith(wanted) ? 1 : 2;
  };
  return choices.filter(({ label }) => label.includes(wanted)).sort((a, b) => rank(a) - rank(b));
}
