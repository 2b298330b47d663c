import * as build from "../../edn/build";
import type { CollectionNode, KeywordNode, Node, Problem } from "../../edn/node";
import { builtin } from "../../schema/builtin-types";
import { type ColumnType, elementType } from "../../schema/column-type";
import { toKeyword, toName } from "../../schema/names";
import {
  builtinTypeNamed,
  COLUMN_TYPES,
  TYPE_FORMS,
  TYPE_SYNONYMS,
} from "../language/column-types";
import { error, expected, expectedKeyword, nearest, changeTo } from "../problems";

const TYPE_NAMES = [...COLUMN_TYPES, ...TYPE_FORMS].map(({ name }) => name);
const A_TYPE = "a type, such as :text or [:varchar 255]";

export function readColumnType(node: Node, problems: Problem[]): ColumnType | undefined {
  if (node.kind === "keyword") {
    const known = builtinTypeNamed(node.name);
    return known ? builtin(toName(known.name)) : unknownType(node, problems);
  }
  if (node.kind !== "vector") return expectedKeyword(node, A_TYPE, problems);
  const head = node.items[0];
  if (head?.kind !== "keyword") return expected(node, A_TYPE, problems);
  const form = TYPE_FORMS.find(({ name }) => name === head.name);
  if (!form) return readSized(head, node, problems);

  const [, argument, dimensions, ...extra] = node.items;
  if (head.name === "array" && argument && extra.length === 0) {
    const element = readColumnType(argument, problems);
    const array = dimensions ? readDimensions(dimensions, problems) : "[]";
    return element && array ? { ...element, array: (element.array ?? "") + array } : undefined;
  }
  if (
    !dimensions &&
    argument?.kind === "keyword" &&
    (head.name === "enum" || head.name === "domain")
  ) {
    return { kind: head.name, name: toName(argument.name) };
  }
  if (!dimensions && argument?.kind === "string" && head.name === "raw" && argument.value.trim()) {
    return { kind: "raw", sql: argument.value };
  }
  return expected(node, `a type such as ${form.example}`, problems);
}

export function readDimensions(node: Node, problems: Problem[]): string | undefined {
  if (node.kind === "string" && /^(\[([1-9]\d{0,8})?\])+$/.test(node.value)) return node.value;
  const fix = node.kind === "boolean" && node.value ? '"[]"' : undefined;
  return expected(node, 'brackets in a string, such as "[]" or "[3][2]"', problems, fix);
}

function unknownType(node: KeywordNode, problems: Problem[]): undefined {
  const form = TYPE_FORMS.find(({ name }) => name === node.name);
  if (form) return expected(node, `a vector such as ${form.example}`, problems);
  const meant = TYPE_SYNONYMS.get(toName(node.name)) ?? nearest(node.name, TYPE_NAMES);
  const wayOut = meant
    ? `Did you mean :${meant}?`
    : `For an enum, write [:enum :${node.name}]; for any other type, [:raw "${toName(node.name)}"].`;
  const fix = meant ? changeTo(node, `:${meant}`) : undefined;
  problems.push(error(node, "unknown-type", `Unknown type :${node.name}. ${wayOut}`, fix));
  return undefined;
}

function readSized(
  head: KeywordNode,
  form: CollectionNode,
  problems: Problem[],
): ColumnType | undefined {
  const known = builtinTypeNamed(head.name);
  if (!known) return unknownType(head, problems);
  const sizes: number[] = [];
  for (let index = 1; index < form.items.length; index++) {
    const node = form.items[index] as Node;
    const size = known.sizes[index - 1];
    if (!size) {
      const takes = known.sizes.map(({ name }) => `a ${name}`).join(" and ");
      const message = `:${head.name} takes ${takes ? `only ${takes}` : "no size"}. Remove this.`;
      problems.push(
        error(node, "bad-size", message, takes ? undefined : changeTo(form, `:${head.name}`)),
      );
      break;
    }
    const value = node.kind === "number" ? Number(node.text) : NaN;
    if (!Number.isInteger(value) || value < size.min || value > size.max) {
      const message = `The ${size.name} of :${head.name} must be a whole number from ${size.min} to ${size.max}.`;
      problems.push(error(node, "bad-size", message));
      break;
    }
    sizes.push(value);
  }
  return builtin(toName(known.name), sizes);
}

export function printColumnType(type: ColumnType): Node {
  if (type.array !== undefined) {
    const dimensions = type.array === "[]" ? [] : [build.string(type.array)];
    return build.vector([
      build.keyword("array"),
      printColumnType(elementType(type)),
      ...dimensions,
    ]);
  }
  if (type.kind === "raw") return build.vector([build.keyword("raw"), build.string(type.sql)]);
  if (type.kind !== "builtin") {
    return build.vector([build.keyword(type.kind), build.keyword(toKeyword(type.name))]);
  }
  const name = build.keyword(builtinTypeNamed(type.name)?.name ?? type.name);
  return type.sizes.length === 0 ? name : build.vector([name, ...type.sizes.map(build.number)]);
}
