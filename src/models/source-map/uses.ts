// Finds the names that a declaration uses, by walking its options along the language's table.
import { isCollection, type KeywordNode, type Node, type Span } from "../../edn/node";
import { type Name, toName } from "../../schema/names";
import { columnStart, isValuesForm, readKeyword } from "../codec/read-expression";
import { symbolsAsKeywords } from "../codec/symbols";
import { DECLARATIONS, type Option, TRAITS, type ValueKind, wordNamed } from "../language/language";
import { callName } from "../language/operators";
import type { NameKind } from "../model-edit";
import { partsOfTrait } from "../read/declaration-parts";
import { givenOptions, itemsOf, knownOptionsOf, type Written } from "./written";

/** A name as it is used. A call may be to a function that the models don't declare. */
export interface Use extends Span {
  readonly kind: NameKind | "field";
  readonly name: Name;
  /** The model of a field, where it is not the one that the declaration is in. */
  readonly model?: Name;
  /** It is the model before a column, as in `:book/price`. */
  readonly isQualifier?: true;
}

export function usesIn(written: Written): Use[] {
  const uses: Use[] = [];
  const { kind } = written.address;
  const second = kind === "model" ? undefined : DECLARATIONS[kind].second;
  if (second && written.second) inValue(written.second, second.value, uses);
  inOptions(written.options, knownOptionsOf(written), uses);
  return uses;
}

/** The name in a keyword, or in its part from `from` to `to`. */
function useOf(
  kind: Use["kind"],
  node: KeywordNode,
  from = 0,
  to = node.name.length,
  model?: Name,
): Use {
  // A symbol that stands for a keyword has no colon.
  const start = node.end - node.name.length;
  return {
    kind,
    name: toName(node.name.slice(from, to)),
    start: start + from,
    end: start + to,
    model,
  };
}

function inNames(kind: Use["kind"], node: Node | undefined, uses: Use[], model?: Name): void {
  for (const item of isCollection(node) ? node.items : [node]) {
    if (item?.kind === "keyword") uses.push(useOf(kind, item, 0, item.name.length, model));
  }
}

function inOptions(map: Node | undefined, options: readonly Option[], uses: Use[]): void {
  for (const [{ value }, node] of givenOptions(map, options)) inValue(node, value, uses);
}

function inValue(node: Node, value: ValueKind, uses: Use[]): void {
  switch (value.kind) {
    case "column-type":
      return inType(node, uses);
    case "expression":
      return inExpression(value.strings === "text" ? node : symbolsAsKeywords(node), uses);
    case "fields":
      return inNames("field", node, uses);
    case "name":
    case "names":
      return inNames(value.of, node, uses);
    case "foreign-key": {
      if (node.kind !== "keyword") return;
      const slash = node.name.indexOf("/");
      const model = useOf("model", node, 0, slash < 0 ? undefined : slash);
      uses.push(model);
      if (slash >= 0) uses.push(useOf("field", node, slash + 1, undefined, model.name));
      return;
    }
    case "references": {
      const [model, fields] = itemsOf(node);
      if (model?.kind !== "keyword") return;
      uses.push(useOf("model", model));
      return inNames("field", fields, uses, toName(model.name));
    }
    case "map":
      return inOptions(node, value.options, uses);
    case "named-maps":
      for (const [name, options] of itemsOf(node).map(itemsOf)) {
        if (value.ofFields) inNames("field", name, uses);
        inOptions(options, value.options, uses);
      }
      return;
    case "index-elements":
    case "exclude-elements":
      for (const item of itemsOf(node)) {
        const element = value.kind === "index-elements" ? item : itemsOf(item)[0];
        if (element?.kind === "map") inOptions(element, value.options, uses);
        else if (element) inExpression(element, uses);
      }
      return;
    case "partition-by":
      for (const key of itemsOf(node).slice(1)) inExpression(key, uses);
      return;
    case "traits":
      for (const parts of itemsOf(node).map(partsOfTrait)) {
        const trait = parts && wordNamed(TRAITS, parts.nameNode.name);
        if (trait) inOptions(parts.options, trait.options, uses);
      }
  }
}

function inType(node: Node | undefined, uses: Use[]): void {
  const [head, argument] = itemsOf(node);
  if (head?.kind !== "keyword") return;
  if (head.name === "array") inType(argument, uses);
  else if (head.name === "enum" || head.name === "domain") inNames("type", argument, uses);
}

function inKeyword(node: KeywordNode, uses: Use[]): void {
  const meaning = readKeyword(node.name);
  if (meaning.kind === "column") {
    const start = columnStart(node.name);
    if (start > 0 && !meaning.row)
      uses.push({ ...useOf("model", node, 0, start - 1), isQualifier: true });
    uses.push(useOf("field", node, start));
  }
  if (meaning.kind !== "call" || meaning.args.length === 0) return;
  // The arguments of `:%lower.name`.
  for (const { 0: part, index } of node.name.matchAll(/(?<=\.)[^.]+/g)) {
    uses.push(useOf("field", node, index, index + part.length));
  }
}

function inExpression(node: Node, uses: Use[]): void {
  if (node.kind === "keyword") return inKeyword(node, uses);
  const [head, ...args] = itemsOf(node);
  if (head?.kind !== "keyword") return itemsOf(node).forEach((item) => inExpression(item, uses));
  const name = callName(head.name);
  uses.push(useOf("function", head));
  for (const [index, argument] of args.entries()) {
    const isValues =
      name === "array" ? index === 0 : index === 1 && (name === "in" || name === "not_in");
    if (index === 1 && (name === "cast" || name === "array")) {
      if (argument.kind === "keyword") continue;
      inType(argument, uses);
    } else if (
      isValues &&
      isCollection(argument) &&
      (name === "array" || !isValuesForm(argument))
    ) {
      for (const item of argument.items) inExpression(item, uses);
    } else if (argument.kind !== "keyword" || !isSyntax(name, index, argument)) {
      inExpression(argument, uses);
    }
  }
}

/** Whether a keyword among the arguments of a call is no column. */
function isSyntax(call: string, index: number, { name }: KeywordNode): boolean {
  return call === "case" ? name === "else" : call === "at_time_zone" && index === 1;
}
