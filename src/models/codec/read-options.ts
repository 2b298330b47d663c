// Reads maps of options and their values, as the language's table describes them.
import type { KeywordNode, Node, Problem, Span } from "../../edn/node";
import { printFlat } from "../../edn/print";
import { toName } from "../../schema/names";
import type { IndexElement } from "../../schema/schema";
import type { Option, ValueKind, Word } from "../language/language";
import { error, expected, expectedKeyword, unknownKeyword } from "../problems";
import { readColumnType, readDimensions } from "./column-type";
import { indexOf, type OptionIndex } from "./option-index";
import { readExpression, readExpressions } from "./read-expression";
import * as simple from "./read-simple-values";
import { symbolsAsKeywords } from "./symbols";

/** Values by the `property` of their option. */
export type Values = Record<string, unknown>;

/**
 * Puts the values of a map into `values`, and those that are `modelsOnly` into `shorthand`. Returns
 * false if a required one is missing or wrong. A missing one is reported at `owner`.
 */
export function readOptions(
  map: Node | undefined,
  options: readonly Option[],
  owner: Span,
  problems: Problem[],
  values: Values,
  shorthand: Values = values,
): boolean {
  const index = indexOf(options);
  if (map && map.kind !== "map") {
    expected(map, "a map of options in braces", problems);
    return index.required.length === 0;
  }
  const items = map?.items ?? [];
  const given: Option[] = [];
  let hasUnknown = false;
  for (let position = 0; position < items.length; position += 2) {
    const key = items[position] as Node;
    const entry = key.kind === "keyword" ? index.byName.get(key.name) : undefined;
    if (!entry) {
      hasUnknown = reportKey(key, items[position + 1], index, problems) || hasUnknown;
      continue;
    }
    if (given.includes(entry.option)) {
      problems.push(error(key, "duplicate", `:${entry.option.name} is given twice. Remove one.`));
      continue;
    }
    given.push(entry.option);
    const node = items[position + 1];
    if (!node || isNextKey(node, entry.option.value, index)) {
      const { name, example } = entry.option;
      problems.push(
        error(key, "missing-value", `:${name} has no value. Write one, as in :${name} ${example}.`),
      );
      position--;
      if (node) continue;
      break;
    }
    const value = readValue(node, entry.option.value, problems);
    if (value !== undefined) (entry.option.modelsOnly ? shorthand : values)[entry.property] = value;
  }
  let isWhole = true;
  for (const { option, property } of index.required) {
    if (values[property] !== undefined) continue;
    isWhole = false;
    // A mistyped key is most likely the missing one, and has been reported.
    if (given.includes(option) || hasUnknown) continue;
    const message = `:${option.name} is missing. Add it, as in {:${option.name} ${option.example}}.`;
    problems.push(error(owner, "missing-option", message));
  }
  return isWhole;
}

const NEVER_KEYWORDS = new Set([
  "flag",
  "string",
  "strings",
  "integer",
  "array",
  "fields",
  "map",
  "declarations",
  "traits",
  "index-elements",
]);

/** In `{:unique :null false}`, `:null` is the next option and not the value of `:unique`. */
function isNextKey(node: Node, value: ValueKind, index: OptionIndex): boolean {
  return node.kind === "keyword" && NEVER_KEYWORDS.has(value.kind) && index.byName.has(node.name);
}

/** What people write out of habit from other tools, and the option that they mean. */
const SYNONYMS = new Map(
  Object.entries({
    nullable: "null",
    pk: "primary-key",
    fk: "foreign-key",
    references: "foreign-key",
    columns: "fields",
    indices: "indexes",
    values: "choices",
    description: "comment",
    doc: "comment",
    events: "on",
    function: "execute",
  }),
);

/** A key with a namespace is the user's own, and is no mistake. */
function reportKey(
  key: Node,
  value: Node | undefined,
  { names }: OptionIndex,
  problems: Problem[],
): boolean {
  if (key.kind !== "keyword") expectedKeyword(key, "the name of an option", problems);
  else if (!key.name.includes("/")) problems.push(unknownOption(key, names));
  else if (value) return false;
  else problems.push(error(key, "missing-value", `:${key.name} has no value. Write one after it.`));
  return true;
}

function unknownOption(key: KeywordNode, names: readonly string[]): Problem {
  if (/^(not[-_]?null|required)$/.test(key.name) && names.includes("null")) {
    return error(
      key,
      "unknown-option",
      `Unknown option :${key.name}. To require a value, write :null false.`,
    );
  }
  const meant = names.find((name) => name === SYNONYMS.get(key.name));
  return unknownKeyword(key, "unknown-option", "option", names, meant);
}

/** Returns undefined for a value that is wrong, or that equals leaving the option out. */
export function readValue(node: Node, value: ValueKind, problems: Problem[]): unknown {
  switch (value.kind) {
    case "flag":
      if (node.kind !== "boolean") return expected(node, "true or false", problems);
      return node.value === !value.inverted || undefined;
    case "string":
      return simple.readString(node, problems, value.mayBeEmpty === true);
    case "strings":
      return simple.readVector(node, simple.readString, problems);
    case "integer":
      return simple.readInteger(node, problems);
    case "choice": {
      const choice = simple.readChoice(node, value.choices, problems);
      return choice === value.implied ? undefined : choice;
    }
    case "choices":
      return simple.readDistinct(
        node,
        (item) => simple.readChoice(item, value.choices, problems),
        problems,
      );
    case "word":
      if (value.open || node.kind === "string") return simple.readSqlWord(node, problems);
      return simple.readChoice(node, value.choices, problems);
    case "expression": {
      if (node.kind === "nil" && value.strings === "text" && !value.keepsNil) return undefined;
      if (value.strings === "text") return readExpression(node, problems);
      if (node.kind !== "string") return readExpression(symbolsAsKeywords(node), problems);
      if (value.strings === "refused") return simple.refuseString(node, problems);
      const sql = simple.readString(node, problems, false);
      return sql && { kind: "raw", sql };
    }
    case "column-type":
      return readColumnType(node, problems);
    case "array":
      return readDimensions(node, problems);
    case "fields":
      return simple.readDistinct(node, simple.readName, problems);
    case "foreign-key":
      return simple.readForeignKey(node, problems);
    case "references":
      return simple.readReferences(node, problems);
    case "name":
    case "former-name":
      return simple.readName(node, problems);
    case "names":
      if (node.kind === "keyword") return [simple.readName(node, problems)];
      return simple.readDistinct(node, simple.readName, problems);
    case "keys":
      return simple.readDistinct(
        node,
        (key) => (key.kind === "keyword" ? key.name : simple.readString(key, problems, false)),
        problems,
      );
    case "parameters":
      return simple.readParameters(node, problems);
    case "string-map":
      return simple.readPairs(node, simple.readString, simple.readString, problems);
    case "map":
      return readMap(node, value.options, problems);
    case "named-maps":
      return readNamedMaps(node, value.options, problems);
    case "index-elements":
      return simple.readFilled(
        node,
        (item) => readElement(item, value.options, problems),
        problems,
      );
    case "exclude-elements":
      return simple.readFilled(
        node,
        (item) => readExclusion(item, value.options, problems),
        problems,
      );
    case "partition-by":
      return readPartitionBy(node, value.choices, problems);
    case "bounds":
      if (node.kind === "keyword" && node.name === "default") return DEFAULT_BOUNDS;
      if (node.kind === "string") return simple.readString(node, problems, false);
      return expected(node, "a string of SQL, or :default", problems);
    case "declarations":
    case "traits":
      return simple.readVector(node, (item) => item, problems);
    case "any":
      return printFlat(node);
  }
}

/** The value of `:bounds :default`. No other bounds are empty. */
export const DEFAULT_BOUNDS = "";

function readMap(node: Node, options: readonly Option[], problems: Problem[]): Values | undefined {
  const values: Values = {};
  const isWhole = readOptions(node, options, node, problems, values);
  return isWhole && Object.keys(values).length > 0 ? values : undefined;
}

function readNamedMaps(
  node: Node,
  options: readonly Option[],
  problems: Problem[],
): Values[] | undefined {
  const names = new Set<string>();
  const readItem = (item: Node): Values | undefined => {
    const [nameNode, map, ...extra] = item.kind === "vector" ? item.items : [];
    if (nameNode?.kind !== "keyword" || extra.length > 0)
      return expected(item, "a name and its options, in a vector", problems);
    const values = { name: toName(nameNode.name) };
    if (names.has(values.name))
      problems.push(error(nameNode, "duplicate", `:${nameNode.name} is listed twice. Remove one.`));
    names.add(values.name);
    return readOptions(map, options, nameNode, problems, values) ? values : undefined;
  };
  const items = simple.readVector(node, readItem, problems);
  return items?.length ? items : undefined;
}

function readElement(
  node: Node,
  options: readonly Option[],
  problems: Problem[],
): Partial<IndexElement> | undefined {
  if (node.kind === "map") return readMap(node, options, problems);
  if (node.kind === "string") return simple.refuseString(node, problems);
  const expression = readExpression(node, problems);
  return expression && { expression };
}

function readExclusion(
  node: Node,
  options: readonly Option[],
  problems: Problem[],
): object | undefined {
  const [first, second, ...extra] = node.kind === "vector" ? node.items : [];
  if (!first || !second || extra.length > 0) {
    return expected(node, 'a field and its operator, such as [:room "="]', problems);
  }
  const element = readElement(first, options, problems);
  const operator =
    second.kind === "keyword" ? second.name : simple.readString(second, problems, false);
  return element && operator ? { ...element, operator } : undefined;
}

function readPartitionBy(
  node: Node,
  strategies: readonly Word[],
  problems: Problem[],
): object | undefined {
  const [first, ...rest] = node.kind === "vector" ? node.items : [];
  if (!first || rest.length === 0) {
    return expected(node, "a strategy and its fields, such as [:range :day]", problems);
  }
  const [strategy, keys] = [
    simple.readChoice(first, strategies, problems),
    readExpressions(rest, problems),
  ];
  return strategy && keys ? { strategy, keys } : undefined;
}
