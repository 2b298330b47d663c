// From the language's table to the inspector's controls. A kind of value that has no control of
// its own is edited as EDN, so a new option shows up here without any change.
import { valueIn } from "../../edn/edit-insert";
import { isCollection, type Node } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { keyword } from "../../models/check/unknown-name";
import type { Option, ValueKind, Word } from "../../models/language/language";
import type { NameKind } from "../../models/model-edit";
import { objectsOf } from "../../schema/kinds";
import { type Name, toKeyword, toName } from "../../schema/names";
import type { Schema } from "../../schema/schema";
import { fieldsOf, primaryKeyOf } from "../../schema/table-parts";
import type { Control, FormOption } from "../form";

/** What the choices of a control depend on. */
export interface FormContext {
  readonly schema: Schema;
  readonly table?: Name;
}

/** A longer list is quicker to type than to scroll. */
const MAX_CHOICES = 60;

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function keywordsOf(words: readonly Word[]): string[] {
  return words.map(({ name }) => `:${name}`);
}

export function plainDoc(markdown: string): string {
  return markdown.replaceAll("`", "");
}

function keysIn({ tables }: Schema): string[] {
  return [...tables.values()].flatMap((table) => {
    const key = primaryKeyOf(table);
    return table.fields
      .filter(({ name, unique }) => unique || (key.length === 1 && key[0] === name))
      .map(({ name }) => `${keyword(table.name)}/${toKeyword(name)}`);
  });
}

function controlOf(value: ValueKind, { schema, table }: FormContext): Control | undefined {
  const fits = ({ length }: readonly string[]): boolean => length > 0 && length <= MAX_CHOICES;
  const few = (choices: string[], open?: boolean): Control | undefined =>
    fits(choices) ? { kind: "choice", choices, open } : undefined;
  // A table is never its own parent.
  const namesOf = (kind: NameKind): string[] =>
    [...objectsOf(schema, kind === "model" ? "table" : kind).keys()]
      .filter((name) => kind !== "model" || name !== table)
      .map(keyword);
  switch (value.kind) {
    case "flag":
      return { kind: "flag", on: value.inverted ? "false" : "true" };
    case "string":
      return { kind: "text", multiline: value.sql };
    case "choice":
    case "word":
      return few(keywordsOf(value.choices), value.kind === "word");
    case "bounds":
      return few([":default"], true);
    case "choices":
      return { kind: "list", choices: keywordsOf(value.choices) };
    case "fields":
    case "index-elements": {
      const own = table === undefined ? undefined : schema.tables.get(table);
      return (
        own && { kind: "list", choices: fieldsOf(schema, own).map(({ name }) => keyword(name)) }
      );
    }
    case "foreign-key":
      return schema.tables.size <= MAX_CHOICES ? few(keysIn(schema)) : undefined;
    case "name":
      // A function may also be one that only the database has.
      return few(namesOf(value.of), value.of === "function");
    case "names": {
      const choices = namesOf(value.of);
      return fits(choices) ? { kind: "list", choices } : undefined;
    }
    default:
      return undefined;
  }
}

/** The value as the control shows it, or nothing if that control cannot. */
function shownBy(control: Control, node: Node): FormOption["value"] {
  const spelled = (item: Node): string => {
    const text = printFlat(item);
    const choices = "choices" in control ? control.choices : [];
    return choices.find((choice) => toName(choice) === toName(text)) ?? text;
  };
  if (control.kind === "text") return node.kind === "string" ? node.value : undefined;
  if (control.kind === "list") return isCollection(node) ? node.items.map(spelled) : undefined;
  return spelled(node);
}

function labelOf({ name, value }: Option): string {
  const inverted = value.kind === "flag" && value.inverted;
  const words = `${inverted ? "not " : ""}${name.replaceAll("-", " ")}`.replace(/\bsql\b/, "SQL");
  return capitalized(words);
}

function formOption(option: Option, node: Node | undefined, context: FormContext): FormOption {
  const { name, required, example } = option;
  const own = controlOf(option.value, context);
  const control = own && (!node || shownBy(own, node) !== undefined) ? own : undefined;
  return {
    name,
    label: labelOf(option),
    doc: plainDoc(option.doc),
    required,
    control: control ?? { kind: "edn", example },
    value: node && shownBy(control ?? { kind: "edn" }, node),
  };
}

/** The controls for a new object, which needs no hints. */
export function blankOptions(options: readonly Option[], context: FormContext): FormOption[] {
  return options
    .filter(({ name, value }) => name !== "migrate" && value.kind !== "declarations")
    .map((option) => formOption(option, undefined, context));
}

/** The controls for the options of a map. The keys of an inner map get one each. */
export function formOptions(
  options: readonly Option[],
  map: Node | undefined,
  context: FormContext,
): FormOption[] {
  return options.flatMap((option) => {
    const { name: within, value } = option;
    const node = valueIn(map, within);
    if (value.kind !== "map" || (node && node.kind !== "map"))
      return formOption(option, node, context);
    return value.options.map((inner) => {
      const label = labelOf(
        within === "migrate" ? inner : { ...inner, name: `${within}-${inner.name}` },
      );
      return { ...formOption(inner, valueIn(node, inner.name), context), label, within };
    });
  });
}
