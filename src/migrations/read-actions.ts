import * as build from "../edn/build";
import { entriesOf, type KeywordNode, type Node, type Problem, valueAt } from "../edn/node";
import { parse } from "../edn/parse";
import { readDefinition } from "../models/definition";
import { error, expected, unknownKeyword } from "../models/problems";
import { isRenamableKind } from "../schema/hints";
import { isMemberKind, OBJECT_KINDS, type ObjectKind } from "../schema/kinds";
import { toName } from "../schema/names";
import type { Field } from "../schema/schema";
import type { Action } from "./action";
import { actionName, BEYOND_BASE, nameKeyOf } from "./action-names";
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
  readonly nameKey: string;
  readonly keys: readonly string[];
}

const DETAILS: Readonly<Record<Action["verb"], readonly string[]>> = {
  create: ["options", "fields", "migrate"],
  alter: ["options", "changes", "migrate"],
  drop: [],
  rename: ["from"],
  "order-key": ["fields"],
};

const SHAPES: ReadonlyMap<string, Shape> = new Map(
  OBJECT_KINDS.flatMap((kind) => {
    const verbs: Action["verb"][] = ["create", "alter", "drop"];
    if (isMemberKind(kind) || isRenamableKind(kind)) verbs.push("rename");
    if (kind === "table") verbs.push("order-key");
    const nameKey = nameKeyOf(kind);
    return verbs.map((verb) => {
      const keys = ["action", nameKey, "model-name", ...DETAILS[verb]];
      return [actionName(verb, kind), { verb, kind, nameKey, keys }] as const;
    });
  }),
);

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
      else if (name) {
        const action = readAction(form, name, writtenIn(text, name), problems);
        if (action) actions.push(action);
      }
    }
  }
  return contents;
}

/** Clojure's printer puts a comma after each entry of a map, and ours never does. */
function writtenIn(text: string, name: KeywordNode): Action["written"] {
  if (name.name.startsWith(BEYOND_BASE)) return "beyond-automigrate";
  return text[name.end] === "," ? "by-automigrate" : "for-automigrate";
}

function readAction(
  form: Node,
  name: KeywordNode,
  written: Action["written"],
  problems: Problem[],
): Action | undefined {
  const shape = SHAPES.get(name.name.replace(BEYOND_BASE, ""));
  if (!shape) {
    const problem = unknownKeyword(name, "unknown-action", "action", [...SHAPES.keys()]);
    const message = `Unknown action :${name.name}. A newer Tablewright may have written it: upgrade.`;
    problems.push(name.name.startsWith(BEYOND_BASE) ? error(name, problem.code, message) : problem);
    return undefined;
  }
  const { verb, kind, nameKey, keys } = shape;
  const nameNode = required(form, nameKey, "keyword", problems);
  const hasModel =
    isMemberKind(kind) || (kind === "type" && valueAt(form, "model-name") !== undefined);
  const modelNode = hasModel ? required(form, "model-name", "keyword", problems) : undefined;
  if (!hasOnlyKeys(form, keys, problems) || !nameNode || (hasModel && !modelNode)) return undefined;

  const details = readDetails(form, shape, nameNode, problems);
  if (!details) return undefined;
  const span = { start: form.start, end: form.end };
  const action = { verb, kind, name: toName(nameNode.name), span, written };
  // The details were read for this very verb and kind, which the compiler cannot follow.
  return Object.assign(action, modelNode && { model: toName(modelNode.name) }, details) as Action;
}

/** What an action says beyond which object it is about. */
function readDetails(
  form: Node,
  { verb, kind }: Shape,
  nameNode: KeywordNode,
  problems: Problem[],
): object | undefined {
  if (verb === "drop") return {};
  if (verb === "rename") {
    const from = required(form, "from", "keyword", problems);
    return from && { from: toName(from.name) };
  }
  if (verb === "order-key") {
    const items = required(form, "fields", "vector", problems)?.items ?? [];
    const fields = items.flatMap((item) =>
      item.kind === "keyword" ? toName(item.name) : (expected(item, "a field", problems) ?? []),
    );
    return { fields };
  }

  const isNewTable = kind === "table" && verb === "create";
  const options = isNewTable
    ? (valueAt(form, "options") ?? build.map([]))
    : required(form, "options", "map", problems);
  const read = options && readDefinition(kind, nameNode, options, problems);
  if (!read) return undefined;
  const definition = isNewTable ? { ...read, fields: readFields(form, problems) } : read;
  const hint = valueAt(form, "migrate");
  if (hint) return { definition, ...readHint(hint, kind, problems) };
  const changes = verb === "alter" ? valueAt(form, "changes") : undefined;
  return changes && valueAt(changes, "null") ? { definition, changesNull: true } : { definition };
}

function readFields(form: Node, problems: Problem[]): Field[] {
  const fields = required(form, "fields", "map", problems);
  return (fields ? entriesOf(fields) : []).flatMap(({ key, value }) =>
    key.kind === "keyword" && value
      ? (readDefinition("field", key, value, problems) ?? [])
      : (expected(key, "a field's name and options", problems) ?? []),
  );
}
