import { deletion, insertion, textOf } from "../../edn/edit";
import { isCollection, type Node, type Span } from "../../edn/node";
import { toName } from "../../schema/names";
import { indexOf } from "../codec/option-index";
import type { Option } from "../language/language";
import { isSymbolic, OPERATORS } from "../language/operators";
import { itemsOf, knownOptionsOf, type Written } from "../source-map/written";
import { error } from "../problems";
import { keyOfModel } from "./in-declarations";
import { repair, rewrite, type CommonMistake, spanning, type Surroundings } from "./common-mistake";

/** Mistakes inside a declaration's map of options. */
export function optionMistakes(written: Written, around: Surroundings): CommonMistake[] {
  const { options } = written;
  if (options?.kind !== "map") return [];
  const { items } = options;
  const signs = items.filter((item) => item.kind === "symbol" && item.name === "=");
  if (signs[0]) {
    const edits = signs.map((sign) =>
      deletion(items[items.indexOf(sign) - 1]?.end ?? sign.start, sign.end),
    );
    return [
      repair(signs[0], "A value follows its option with no = between.", "Remove =", edits, options),
    ];
  }
  const { byName } = indexOf(knownOptionsOf(written));
  return items.flatMap((key, index) => {
    if (key.kind !== "keyword") return [];
    const [value, next] = [items[index + 1], items[index + 2]];
    if (
      /^(not[-_]?null|required)$/.test(key.name) &&
      value?.kind === "boolean" &&
      byName.has("null")
    ) {
      return rewrite(
        spanning(key, value),
        "unknown-option",
        `Unknown option :${key.name}.`,
        `:null ${!value.value}`,
      );
    }
    const option = byName.get(key.name)?.option;
    if (
      option?.value.kind === "flag" &&
      !option.value.inverted &&
      (!value || (value.kind === "keyword" && byName.has(value.name)))
    ) {
      const fix = { title: "Add true", edits: [insertion(key.end, " true")] };
      return {
        problem: error(
          key,
          "missing-value",
          `:${key.name} has no value. Write :${key.name} true.`,
          fix,
        ),
        covers: key,
      };
    }
    return option && value ? valueMistakes(option, value, next, written, around) : [];
  });
}

function truthOf(node: Node, text: string): string | undefined {
  const word = textOf(text, node)
    .replace(/^[:"]|"$/g, "")
    .toLowerCase();
  if (node.kind === "boolean") return undefined;
  return /^(true|yes|1)$/.test(word) ? "true" : /^(false|no|0)$/.test(word) ? "false" : undefined;
}

function valueMistakes(
  option: Option,
  value: Node,
  next: Node | undefined,
  { second }: Written,
  around: Surroundings,
): CommonMistake[] {
  const { kind } = option.value;
  const isTruth =
    kind === "flag" ||
    (option.name === "default" && second?.kind === "keyword" && second.name === "boolean");
  const truth = isTruth ? truthOf(value, around.text) : undefined;
  if (truth)
    return [
      rewrite(
        value,
        kind === "flag" ? "bad-value" : "default-mismatch",
        "This is true or false, as a bare word.",
        truth,
      ),
    ];

  const target =
    kind === "foreign-key" && value.kind === "keyword"
      ? keyOfModel(toName(value.name), around.schema)
      : undefined;
  if (target)
    return [rewrite(value, "bad-value", "A foreign key names a model and its field.", target)];
  if (kind !== "expression") return [];
  if (value.kind === "symbol" && next?.kind === "list" && next.start === value.end) {
    return [asCall(value.name, next.items, spanning(value, next), around)];
  }
  return expressionMistakes(value, around);
}

function asCall(
  name: string,
  args: readonly Node[],
  at: Span,
  { text }: Surroundings,
): CommonMistake {
  const call = `[${[`:${name}`, ...args.map((argument) => textOf(text, argument))].join(" ")}]`;
  return rewrite(
    at,
    "bad-expression",
    "The operator or function comes first in a vector, as a keyword.",
    call,
  );
}

function operatorIn(node: Node | undefined): string | undefined {
  if (node?.kind !== "keyword" && node?.kind !== "symbol") return undefined;
  const name = node.name.toLowerCase();
  return isSymbolic(name) || OPERATORS.some((own) => own.name === name) ? name : undefined;
}

function expressionMistakes(node: Node, around: Surroundings): CommonMistake[] {
  if (node.kind === "symbol" && /^(null|none)$/i.test(node.name)) {
    return [rewrite(node, "bad-expression", "SQL's null has another name here.", "nil")];
  }
  if (!isCollection(node)) return [];
  const [head, middle, last, ...more] = itemsOf(node);
  const infix = !operatorIn(head) && more.length === 0 ? operatorIn(middle) : undefined;
  if (head && last && infix) return [asCall(infix, [head, last], node, around)];
  if (head?.kind === "symbol") return [asCall(head.name, node.items.slice(1), node, around)];
  return node.items.flatMap((item) => expressionMistakes(item, around));
}
