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
import { type Definitions, isRelationKind, type ObjectKind } from "../schema/kinds";
import { memoize } from "../schema/memoize";
import { namedValues, toDefinition, toValues } from "./codec/definition-values";
import { printOptions } from "./codec/print-options";
import { readOptions, readValue } from "./codec/read-options";
import { DECLARATIONS, type DeclarationSyntax, type Option, optionsOf } from "./language/language";
import { error, expected } from "./problems";

export { printColumnType, readColumnType } from "./codec/column-type";
export { additionIn, isBaseDefinition } from "./codec/is-base";
export { printExpression } from "./codec/print-expression";
export { readExpression } from "./codec/read-expression";

function secondOf(kind: ObjectKind): DeclarationSyntax["second"] {
  return isRelationKind(kind) ? undefined : DECLARATIONS[kind].second;
}

const withoutShorthand = memoize((options: readonly Option[]) =>
  options.filter(({ modelsOnly }) => !modelsOnly),
);

/** The second item becomes the option `:type`, and a domain's own `:type` becomes `:base-type`. */
const withSecond = memoize((second: NonNullable<DeclarationSyntax["second"]>) =>
  memoize((options: readonly Option[]): readonly Option[] => [
    ...options.map((option) =>
      option.name === "type" ? { ...option, name: "base-type", property: "type" } : option,
    ),
    { name: "type", doc: "", example: "", ...second },
  ]),
);

function storedOptionsOf(kind: ObjectKind, variant: unknown): readonly Option[] {
  const own = withoutShorthand(optionsOf(kind, typeof variant === "string" ? variant : undefined));
  const second = secondOf(kind);
  return second ? withSecond(second)(own) : own;
}

/** Reads without expanding or cross-checking. Returns undefined if the definition is unusable. */
export function readDefinition<Kind extends ObjectKind>(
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
