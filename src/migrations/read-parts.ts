// Readers for the parts of an action. Each reports what is wrong, and then returns undefined.
import {
  type CollectionNode,
  entriesOf,
  type KeywordNode,
  type Node,
  type Problem,
  valueAt,
} from "../edn/node";
import { readExpression } from "../models/definition";
import { error, expected, unknownKeyword } from "../models/problems";
import type { Expression } from "../schema/expression";
import type { ObjectKind } from "../schema/kinds";
import { toName } from "../schema/names";
import { isTimeZoneName, unknownTimeZone } from "../schema/time-zones";
import type { AnyDefiningAction } from "./action";

interface NodeKinds {
  readonly keyword: KeywordNode;
  readonly string: Extract<Node, { kind: "string" }>;
  readonly map: CollectionNode;
  readonly vector: CollectionNode;
}

export function required<Kind extends keyof NodeKinds>(
  form: Node,
  key: string,
  kind: Kind,
  problems: Problem[],
): NodeKinds[Kind] | undefined {
  if (form.kind !== "map") return expected(form, "an action, as a map in braces", problems);
  const value = valueAt(form, key);
  if (value?.kind === kind) return value as NodeKinds[Kind];
  if (value) return expected(value, `a ${kind}`, problems);
  const opening = { start: form.start, end: form.start + 1 };
  problems.push(
    error(
      opening,
      "missing-option",
      `This action has no :${key}. Add it, or generate the migration again.`,
    ),
  );
  return undefined;
}

/** An unknown key must not be ignored: it may change what the action does. */
export function hasOnlyKeys(form: Node, keys: readonly string[], problems: Problem[]): boolean {
  const count = problems.length;
  if (form.kind !== "map") return expected(form, "a map in braces", problems) ?? false;
  for (const { key } of entriesOf(form)) {
    if (key.kind !== "keyword") expected(key, "a keyword", problems);
    else if (!keys.includes(key.name))
      problems.push(unknownKeyword(key, "unknown-option", "key", keys));
  }
  return problems.length === count;
}

function stringsIn(items: readonly Node[], problems: Problem[]): string[] {
  return items.flatMap((item) =>
    item.kind === "string" ? item.value : (expected(item, "a string", problems) ?? []),
  );
}

export function readStrings(form: Node, key: string, problems: Problem[]): string[] {
  return stringsIn(required(form, key, "vector", problems)?.items ?? [], problems);
}

export function readHint(
  hint: Node,
  kind: ObjectKind,
  problems: Problem[],
): Pick<AnyDefiningAction, "fieldHint" | "choicesHint"> {
  const keys =
    kind === "field"
      ? ["backfill", "using", "using-back", "time-zone", "copy-of", "recreate"]
      : kind === "type"
        ? ["choices"]
        : [];
  if (!hasOnlyKeys(hint, keys, problems)) return {};
  if (kind === "type") {
    const texts = stringsIn(required(hint, "choices", "map", problems)?.items ?? [], problems);
    const pairs = texts.flatMap((text, index) =>
      index % 2 === 1 ? [[texts[index - 1] ?? "", text] as const] : [],
    );
    return { choicesHint: pairs };
  }
  const expression = (key: string): Expression | undefined => {
    const node = valueAt(hint, key);
    return node && readExpression(node, problems);
  };
  const recreate = valueAt(hint, "recreate");
  const timeZone = valueAt(hint, "time-zone") && required(hint, "time-zone", "string", problems);
  if (timeZone && !isTimeZoneName(timeZone.value)) {
    problems.push(error(timeZone, "bad-value", unknownTimeZone(timeZone.value)));
  }
  const copyOf = valueAt(hint, "copy-of") && required(hint, "copy-of", "keyword", problems);
  return {
    fieldHint: {
      backfill: expression("backfill"),
      using: expression("using"),
      usingBack: expression("using-back"),
      ...(timeZone && { timeZone: timeZone.value }),
      ...(copyOf && { copyOf: toName(copyOf.name) }),
      ...(recreate?.kind === "boolean" && recreate.value && { recreate: true }),
    },
  };
}
