// The words of a one-line edit, and the options that they stand for.
import * as build from "../../../edn/build";
import { parse } from "../../../edn/parse";
import { printFlat } from "../../../edn/print";
import { BARE_FUNCTIONS } from "../../../schema/expression";
import { toKeyword, toName } from "../../../schema/names";
import { type Option, wordNamed } from "../../language/language";
import type { EdnText, OptionTexts } from "../../model-edit";
import { didYouMean } from "../addresses";
import { refuse } from "../edit-result";

/** Splits at a separator, but never inside brackets or quotes. */
export function splitWords(line: string, separator: RegExp): string[] {
  const words = [""];
  let depth = 0;
  for (const [piece] of line.matchAll(/"(?:[^"\\]|\\.)*"|(?<![\p{L}\p{N}])'(?:[^']|'')*'|./gsu)) {
    if (piece === '"') refuse("A quote is not closed.");
    if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece)) depth--;
    const separates = depth === 0 && piece.length === 1 && separator.test(piece);
    words.push(separates ? "" : `${words.pop()}${piece}`);
  }
  if (depth !== 0) refuse("Its brackets do not match.");
  return words.filter((word) => word !== "");
}

/** A word as text, without the quotes that it may have. */
export function unquoted(word: string): string {
  if (/^'.*'$/s.test(word)) return word.slice(1, -1).replaceAll("''", "'");
  const [form] = word.startsWith('"') ? parse(word).forms : [];
  return form?.kind === "string" ? form.value : word;
}

/** A name as the edits take it, from a word with or without its colon. */
export function nameIn(word: string): string {
  return toName(word.replace(/^:/, ""));
}

export function keywordsSource(words: readonly string[]): EdnText {
  return `[${words.map((word) => `:${word.replace(/^:/, "")}`).join(" ")}]`;
}

/** Options with their values. `null` takes one away. */
export type OptionChanges = Record<string, EdnText | null>;

/** The words of SQL and Rails for some options. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["required", "null=false"],
  ["not-null", "null=false"],
  ["optional", "no-null"],
  ["null", "no-null"],
  ["uniq", "unique"],
]);

/** Reads `unique`, `default=0` and `no-default`. With `isText`, `007` is text and no number. */
export function readOptionChanges(
  words: readonly string[],
  options: readonly Option[],
  isText = false,
): OptionChanges {
  const settings: OptionChanges = {};
  for (const typed of words) {
    const word = SYNONYMS.get(toKeyword(typed)) ?? typed;
    const [, key = "", value] = /^:?([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const option = wordNamed(options, key);
    const removed =
      value === undefined ? wordNamed(options, key.replace(/^no[-_]/, "")) : undefined;
    if (option) settings[option.name] = valueSource(option, value, isText);
    else if (removed) settings[removed.name] = null;
    else {
      const known = [
        ...options.map(({ name }) => name),
        ...(wordNamed(options, "null") ? SYNONYMS.keys() : []),
      ];
      refuse(`There is no option ${key}.${didYouMean(key, known)}`);
    }
  }
  return settings;
}

export function looksLikeSetting(word: string, options: readonly Option[]): boolean {
  const key = toKeyword(word).replace(/^no-/, "");
  return word.includes("=") || SYNONYMS.has(key) || wordNamed(options, key) !== undefined;
}

/** Drops the `null`s, since a new declaration has no options to remove. */
export function given(settings: OptionChanges): OptionTexts {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, value]) => (value === null ? [] : [[name, value]])),
  );
}

function valueSource(option: Option, value: string | undefined, isText: boolean): EdnText {
  const { kind } = option.value;
  if (value === undefined) {
    return kind === "flag"
      ? "true"
      : refuse(`${option.name} needs a value, as in ${option.name}=${option.example}.`);
  }
  const text = printFlat(build.string(unquoted(value)));
  if (/^["']/.test(value) || kind === "string" || kind === "array") return text;
  // `{}` is how a JSON or array value is written, and no expression is a map.
  if (/^[[:#]/.test(value) || (value.startsWith("{") && kind !== "expression")) return value;
  switch (kind) {
    case "flag":
    case "integer":
      return value;
    case "fields":
    case "names":
    case "keys":
    case "choices":
    case "index-elements":
      return keywordsSource(value.split(","));
    case "expression":
    case "any":
      return literalSource(value, isText) ?? text;
    default:
      return `:${value}`;
  }
}

function literalSource(word: string, isText: boolean): EdnText | undefined {
  const call = /^([\w.-]+)\(\)$/.exec(word)?.[1];
  if (call !== undefined) return `[:${call}]`;
  if (BARE_FUNCTIONS.has(toName(word))) return `:${toKeyword(toName(word))}`;
  if (/^(nil|null)$/i.test(word)) return "nil";
  return !isText && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(word) ? word : undefined;
}
