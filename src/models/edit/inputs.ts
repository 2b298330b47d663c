// Validates an edit's names and EDN before any of it reaches the file.
import { liftOut } from "../../edn/edit-layout";
import { parse } from "../../edn/parse";
import { KINDS_IN_SCHEMAS } from "../language/language";
import type { EdnText, OptionTexts, Owner } from "../model-edit";
import { refuse } from "./edit-result";

const WORD = String.raw`[\p{L}\p{N}\p{M}\p{So}_?!*+$%&<>=-]+`;
const MEMBER_NAME = new RegExp(`^${WORD}$`, "u");
const TOP_LEVEL_NAME = new RegExp(`^${WORD}(\\.${WORD})?$`, "u");
const OPTION_NAME = new RegExp(`^(${WORD}(\\.${WORD})*/)?${WORD}$`, "u");

/** The name as it follows the colon in the file. */
export function checkedName(typed: string, kind: Owner["kind"]): string {
  const name = typed.trim().replace(/^:/, "");
  if (name === "") refuse(`The ${kind} needs a name.`);
  const mayHaveSchema = kind === "model" || KINDS_IN_SCHEMAS.includes(kind);
  if (!(mayHaveSchema ? TOP_LEVEL_NAME : MEMBER_NAME).test(name)) {
    refuse(
      `${JSON.stringify(name)} is not a valid name. Use letters, digits, - and _, and :sql-name for any other name in SQL.`,
    );
  }
  return name;
}

export function checkedOption(name: string): string {
  if (!OPTION_NAME.test(name)) refuse(`${JSON.stringify(name)} is not the name of an option.`);
  return name;
}

export function checkedForm(source: EdnText): string {
  const document = parse(source);
  const [problem] = document.problems;
  if (problem) refuse(`${source.trim()} is not valid EDN. ${problem.message}`);
  const [form, another] = document.forms;
  if (!form) refuse("A value is missing.");
  if (another || document.trivia.some(({ start }) => start < form.start || start >= form.end)) {
    refuse(`${source.trim()} is not one value. Put text in double quotes, and a list in [ ].`);
  }
  return liftOut(document, form);
}

/** Options as a map on one line, but for the line breaks of their own values. */
export function optionsSource(options: OptionTexts): string {
  const entries = Object.entries(options).map(
    ([name, value]) => `:${checkedOption(name)} ${checkedForm(value)}`,
  );
  return `{${entries.join(" ")}}`;
}

/** `[:name kind {options}]`, or the same without the name for a trait. */
export function declarationSource(head: readonly string[], options: OptionTexts = {}): string {
  const rest = Object.keys(options).length > 0 ? [optionsSource(options)] : [];
  return `[${[...head, ...rest].join(" ")}]`;
}
