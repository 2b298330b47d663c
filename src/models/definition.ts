// One definition as migration files hold it: a map of its options, with `:type` for the second
// item of `[name kind options]`.
import * as build from "../edn/build";
import {
  type CollectionNode,
  type KeywordNode,
  type Node,
  type Problem,
  valueAt,
} from "../edn/node";
import { plainText } from "../edn/plain";
import type { Definitions, ObjectKind } from "../schema/kinds";
import { namedValues, toDefinition, toValues } from "./codec/definition-values";
import { printOptions } from "./codec/print-options";
import { readOptions, readValue } from "./codec/read-options";
import { KnownDefinitions } from "./known-definitions";
import { DECLARATIONS, type DeclarationForm, type Option, optionsOf } from "./language/language";
import { error, expected } from "./problems";

export { printColumnType, readColumnType } from "./codec/column-type";
export { additionIn, isBaseDefinition } from "./codec/is-base";
export { printExpression } from "./codec/print-expression";
export { readExpression } from "./codec/read-expression";

function secondOf(kind: ObjectKind): DeclarationForm["second"] {
  return kind === "table" || kind === "view" ? undefined : DECLARATIONS[kind].second;
}

const storedOptions = new Map<readonly Option[], readonly Option[]>();

/** The options of a definition in a migration. There, a domain's own `:type` is `:base-type`. */
function storedOptionsOf(kind: ObjectKind, variant: unknown): readonly Option[] {
  const written = optionsOf(kind, typeof variant === "string" ? variant : undefined);
  const kept = storedOptions.get(written);
  if (kept) return kept;
  const second = secondOf(kind);
  const stored = written
    .filter(({ modelsOnly }) => !modelsOnly)
    .map((option) =>
      second && option.name === "type"
        ? { ...option, name: "base-type", property: "type" }
        : option,
    );
  if (second) stored.push({ name: "type", doc: "", example: "", ...second });
  storedOptions.set(written, stored);
  return stored;
}

/** For all migrations, since most are small. */
const known = new KnownDefinitions();

/** Reads without expanding or cross-checking. It gives nothing where a problem leaves no whole. */
export function readDefinition<Kind extends ObjectKind>(
  kind: Kind,
  nameNode: KeywordNode,
  options: Node,
  problems: Problem[],
): Definitions[Kind] | undefined {
  const text = plainText(options);
  const found = text && known.find(kind, nameNode.name, text);
  if (found) return found as Definitions[Kind];
  const mistakes = problems.length;
  const definition = readAfresh(kind, nameNode, options, problems);
  if (text && definition && problems.length === mistakes) {
    known.learn(kind, nameNode.name, text, definition);
  }
  return definition;
}

function readAfresh<Kind extends ObjectKind>(
  kind: Kind,
  nameNode: KeywordNode,
  options: Node,
  problems: Problem[],
): Definitions[Kind] | undefined {
  if (options.kind !== "map") return expected(options, "a map of options in braces", problems);
  const second = secondOf(kind);
  const typeNode = second && valueAt(options, "type");
  if (second && !typeNode) {
    problems.push(
      error(options, "missing-option", `:type is missing. Add the ${kind}'s ${second.label}.`),
    );
    return undefined;
  }
  const hasVariants = typeNode && second.property === "kind";
  const variant = hasVariants ? readValue(typeNode, second.value, problems) : undefined;
  if (hasVariants && variant === undefined) return undefined;

  const values = namedValues(nameNode);
  const isWhole = readOptions(options, storedOptionsOf(kind, variant), options, problems, values);
  if (!isWhole || (second && values[second.property] === undefined)) return undefined;
  return toDefinition(kind, values, options, problems);
}

export function printDefinition<Kind extends ObjectKind>(
  kind: Kind,
  definition: Definitions[Kind],
): CollectionNode {
  const values = toValues(kind, definition);
  return build.map(printOptions(values, storedOptionsOf(kind, values.kind)));
}
