// Readers for the values that hold no options of their own.
import { entriesOf, type Node, type Problem } from "../../edn/node";
import { type Name, toName } from "../../schema/names";
import type { Field, ForeignKeyConstraint, Parameters } from "../../schema/schema";
import { type Word, wordNamed } from "../language/language";
import {
  error,
  expected,
  expectedKeyword,
  listWords,
  changeTo,
  shown,
  unknownKeyword,
} from "../problems";

export function readString(node: Node, problems: Problem[], mayBeEmpty = true): string | undefined {
  if (node.kind !== "string") {
    const text = node.kind === "keyword" || node.kind === "symbol" ? node.name : undefined;
    return expected(node, "a string in double quotes", problems, text && JSON.stringify(text));
  }
  if (node.value.includes("\0")) return expected(node, "text without a zero byte", problems);
  return mayBeEmpty || node.value ? node.value : expected(node, "some text", problems);
}

export function readInteger(node: Node, problems: Problem[]): string | undefined {
  if (node.kind === "number" && /^[-+]?\d+N?$/.test(node.text)) {
    return BigInt(node.text.replace("N", "")).toString();
  }
  return expected(node, "a whole number", problems);
}

export function readName(node: Node, problems: Problem[]): Name | undefined {
  if (node.kind === "keyword") return toName(node.name);
  return expectedKeyword(node, "a name, written as a keyword", problems);
}

export function readChoice(
  node: Node,
  choices: readonly Word[],
  problems: Problem[],
): string | undefined {
  const found = node.kind === "keyword" ? wordNamed(choices, node.name) : undefined;
  if (found) return found.name;
  const names = choices.map(({ name }) => name);
  if (node.kind !== "keyword") {
    return expectedKeyword(node, listWords(names.map((name) => `:${name}`)), problems);
  }
  problems.push(unknownKeyword(node, "unknown-value", "value", names));
  return undefined;
}

/** Reads what it can of a vector, and leaves out the items that are wrong. */
export function readVector<Item>(
  node: Node,
  readItem: (item: Node, problems: Problem[]) => Item | undefined,
  problems: Problem[],
): Item[] | undefined {
  if (node.kind !== "vector") {
    const isAtom = node.kind === "keyword" || node.kind === "string";
    const fix = isAtom && !shown(node).endsWith("…") ? `[${shown(node)}]` : undefined;
    return expected(node, "a vector in square brackets", problems, fix);
  }
  return node.items.map((item) => readItem(item, problems)).filter((item) => item !== undefined);
}

/** A vector of at least one word, none of them twice. */
export function readDistinct(
  node: Node,
  readItem: (item: Node, problems: Problem[]) => string | undefined,
  problems: Problem[],
): string[] | undefined {
  const seen = new Set<string>();
  const readOnce = (item: Node): string | undefined => {
    const word = readItem(item, problems);
    if (word === undefined) return undefined;
    if (!seen.has(word)) return (seen.add(word), word);
    problems.push(error(item, "duplicate", `${shown(item)} is listed twice. Remove one.`));
    return undefined;
  };
  return readFilled(node, readOnce, problems);
}

export function readFilled<Item>(
  node: Node,
  readItem: (item: Node, problems: Problem[]) => Item | undefined,
  problems: Problem[],
): Item[] | undefined {
  if (node.kind === "vector" && node.items.length === 0) {
    return expected(node, "at least one item", problems);
  }
  const items = readVector(node, readItem, problems);
  return items?.length ? items : undefined;
}

export function readForeignKey(node: Node, problems: Problem[]): Field["foreignKey"] {
  const what = "a model and its field, such as :author/id";
  if (node.kind !== "keyword") return expectedKeyword(node, what, problems);
  const [table, field, ...extra] = node.name.split("/");
  if (table && field && extra.length === 0) return { table: toName(table), field: toName(field) };
  const fix = /^[^./]+\.[^./]+$/.test(node.name) ? `:${node.name.replace(".", "/")}` : undefined;
  return expected(node, what, problems, fix);
}

export function readReferences(
  node: Node,
  problems: Problem[],
): ForeignKeyConstraint["references"] | undefined {
  const [model, key, ...extra] = node.kind === "vector" ? node.items : [];
  if (!model || !key || extra.length > 0) {
    return expected(node, "a model and its fields, such as [:basket [:shop :number]]", problems);
  }
  const [table, fields] = [readName(model, problems), readDistinct(key, readName, problems)];
  return table !== undefined && fields ? { table, fields } : undefined;
}

export function readPairs(
  node: Node,
  readKey: (key: Node, problems: Problem[]) => string | undefined,
  readValue: (value: Node, problems: Problem[]) => string | undefined,
  problems: Problem[],
): [string, string][] | undefined {
  if (node.kind !== "map") return expected(node, "a map in braces", problems);
  const pairs = new Map<string, string>();
  for (const entry of entriesOf(node)) {
    const key = readKey(entry.key, problems);
    const value = entry.value && readValue(entry.value, problems);
    if (key === undefined || value === undefined) continue;
    if (!pairs.has(key)) pairs.set(key, value);
    else
      problems.push(
        error(entry.key, "duplicate", `${shown(entry.key)} is given twice. Remove one.`),
      );
  }
  return [...pairs];
}

/** A word of SQL: a keyword is folded like any name, and a string is exact. */
export function readSqlWord(node: Node, problems: Problem[]): string | undefined {
  if (node.kind === "keyword") return toName(node.name);
  if (node.kind === "string") return readString(node, problems, false);
  return expectedKeyword(node, "a keyword or a string", problems);
}

function readParameter(node: Node, problems: Problem[]): string | undefined {
  if (node.kind === "number") return node.text.replace(/[MN]$/, "");
  if (node.kind === "boolean") return String(node.value);
  return node.kind === "keyword" ? toName(node.name) : readString(node, problems);
}

export function readParameters(node: Node, problems: Problem[]): Parameters | undefined {
  const pairs = readPairs(node, readSqlWord, readParameter, problems);
  return pairs?.length ? Object.fromEntries(pairs) : undefined;
}

export function refuseString(
  node: Node & { readonly value: string },
  problems: Problem[],
): undefined {
  const quoted = JSON.stringify(node.value);
  const message =
    "A string here would be plain text. For SQL, write [:raw …]; for the text itself, [:inline …].";
  problems.push(error(node, "bad-expression", message, changeTo(node, `[:raw ${quoted}]`)));
  return undefined;
}
