import * as build from "../edn/build";
import { entriesOf, type KeywordNode, type Node, type Problem, valueAt } from "../edn/node";
import { parse } from "../edn/parse";
import { readDefinition } from "../models/definition";
import { error, expected, unknownKeyword } from "../models/problems";
import { toName } from "../schema/names";
import type { Field } from "../schema/schema";
import type { Action, AnyDefiningAction, ObjectKind, RenameAction } from "./action";
import { actionName, BEYOND_BASE, isMemberKind, nameKeyOf, OBJECT_KINDS } from "./kinds";
import { hasOnlyKeys, readHint, readStrings, required } from "./read-parts";

export interface MigrationContents {
  readonly actions: readonly Action[];
  /** The migrations that a squashed one stands for. */
  readonly replaces: readonly string[];
  readonly problems: readonly Problem[];
}

interface Shape {
  readonly verb: Action["verb"];
  readonly kind: ObjectKind;
}

const NEVER_RENAMED: readonly ObjectKind[] = ["schema", "extension", "server"];

const SHAPES: ReadonlyMap<string, Shape> = new Map(
  OBJECT_KINDS.flatMap((kind) => {
    const verbs: Action["verb"][] = ["create", "alter", "drop"];
    if (!NEVER_RENAMED.includes(kind)) verbs.push("rename");
    if (kind === "table") verbs.push("order-key");
    return verbs.map((verb) => [actionName(verb, kind), { verb, kind }] as const);
  }),
);

const DETAILS: Readonly<Record<Action["verb"], readonly string[]>> = {
  create: ["options", "fields", "migrate"],
  alter: ["options", "changes", "migrate"],
  drop: [],
  rename: ["from"],
  "order-key": ["fields"],
};

export function readActions(text: string): MigrationContents {
  const document = parse(text);
  const problems = [...document.problems];
  const actions: Action[] = [];
  const replaces: string[] = [];
  const contents = { actions, replaces, problems };
  if (problems.length > 0) return contents;

  const [list, extra] = document.forms;
  if (!list) {
    const message = "This migration is empty. Restore it from version control, or delete it.";
    problems.push(error({ start: 0, end: 0 }, "empty-file", message));
  } else if (list.kind !== "list" && list.kind !== "vector") {
    expected(list, "a list of actions in parentheses", problems);
  } else {
    if (extra) expected(extra, "the end of the file", problems);
    for (const form of list.items) {
      const name = required(form, "action", "keyword", problems);
      if (name?.name === `${BEYOND_BASE}squash`)
        replaces.push(...readStrings(form, "replaces", problems));
      else if (name) actions.push(...readAction(form, name, problems));
    }
  }
  return contents;
}

function readAction(form: Node, name: KeywordNode, problems: Problem[]): Action[] {
  const shape = SHAPES.get(name.name.replace(BEYOND_BASE, ""));
  if (!shape) {
    const problem = unknownKeyword(name, "unknown-action", "action", [...SHAPES.keys()]);
    const message = `Unknown action :${name.name}. A newer Tablewright may have written it: upgrade.`;
    problems.push(name.name.startsWith(BEYOND_BASE) ? error(name, problem.code, message) : problem);
    return [];
  }
  const { verb, kind } = shape;
  const nameNode = required(form, nameKeyOf(kind), "keyword", problems);
  const hasModel =
    isMemberKind(kind) || (kind === "type" && valueAt(form, "model-name") !== undefined);
  const modelNode = hasModel ? required(form, "model-name", "keyword", problems) : undefined;
  const keys = ["action", nameKeyOf(kind), "model-name", ...DETAILS[verb]];
  if (!hasOnlyKeys(form, keys, problems) || !nameNode || (hasModel && !modelNode)) return [];

  const base = {
    name: toName(nameNode.name),
    ...(modelNode && { model: toName(modelNode.name) }),
    span: { start: form.start, end: form.end },
  };
  if (verb === "drop") return [{ ...base, verb, kind }];
  if (verb === "rename") {
    const from = required(form, "from", "keyword", problems);
    return from
      ? [{ ...base, verb, kind: kind as RenameAction["kind"], from: toName(from.name) }]
      : [];
  }
  if (verb === "order-key") {
    const items = required(form, "fields", "vector", problems)?.items ?? [];
    const fields = items.flatMap((item) =>
      item.kind === "keyword" ? toName(item.name) : (expected(item, "a field", problems) ?? []),
    );
    return [{ ...base, verb, kind: "table", fields }];
  }

  const isNewTable = kind === "table" && verb === "create";
  const options = isNewTable
    ? (valueAt(form, "options") ?? build.map([]))
    : required(form, "options", "map", problems);
  const read = options && readDefinition(kind, nameNode, options, problems);
  if (!read) return [];
  const definition = isNewTable ? { ...read, fields: readFields(form, problems) } : read;
  const hint = readHint(valueAt(form, "migrate"), kind, problems);
  // The definition was read for this very kind, which the compiler cannot follow.
  return [{ ...base, verb, kind, definition, ...hint } as AnyDefiningAction];
}

function readFields(form: Node, problems: Problem[]): Field[] {
  const fields = required(form, "fields", "map", problems);
  return (fields ? entriesOf(fields) : []).flatMap(({ key, value }) => {
    if (key.kind !== "keyword" || !value)
      return expected(key, "a field's name and options", problems) ?? [];
    return readDefinition("field", key, value, problems) ?? [];
  });
}
