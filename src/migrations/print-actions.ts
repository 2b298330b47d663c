import * as build from "../edn/build";
import { type CollectionNode, entriesOf, type Node, valueAt } from "../edn/node";
import { printFlat, printPretty } from "../edn/print";
import { printDefinition, printExpression } from "../models/definition";
import type { ObjectKind } from "../schema/kinds";
import { toKeyword } from "../schema/names";
import type { Action, AnyDefiningAction, DefiningAction } from "./action";
import { obstacleTo } from "./automigrate/obstacles";
import { actionName, BEYOND_BASE, nameKeyOf } from "./action-names";

type Entries = (readonly [string, Node | undefined])[];

/** The text of a migration file. `replaces` names the migrations that a squashed one stands for. */
export function printActions(actions: readonly Action[], replaces: readonly string[] = []): string {
  const squash = build.map([
    ["action", build.keyword(`${BEYOND_BASE}squash`)],
    ["replaces", build.vector(replaces.map(build.string))],
  ]);
  const forms = [...(replaces.length > 0 ? [squash] : []), ...actions.map(printAction)];
  return `(${forms.map((form) => printPretty(form, 1)).join("\n ")})\n`;
}

function nameNode(name: string, spelling?: string): Node {
  return build.keyword(spelling ?? toKeyword(name));
}

function printAction(action: Action): CollectionNode {
  const { verb, kind, name, model } = action;
  const isBase = obstacleTo(action) === undefined;
  return build.map([
    ["action", build.keyword((isBase ? "" : BEYOND_BASE) + actionName(verb, kind))],
    [nameKeyOf(kind), nameNode(name, action.spelling)],
    ["model-name", model === undefined ? undefined : nameNode(model, action.modelSpelling)],
    ...detailsOf(action),
  ]);
}

function detailsOf(action: Action): Entries {
  switch (action.verb) {
    case "drop":
      return [];
    case "rename":
      return [["from", nameNode(action.from)]];
    case "order-key":
      return [["fields", build.vector(action.fields.map((field) => nameNode(field)))]];
    default:
      return [...definitionOf(action), ["changes", changesOf(action)], ["migrate", hintOf(action)]];
  }
}

function definitionOf(action: AnyDefiningAction): Entries {
  const options = printDefinition(action.kind, action.definition);
  if (action.kind !== "table" || action.verb !== "create") return [["options", options]];
  const fields = action.definition.fields.map(
    (field) => [field.spelling ?? toKeyword(field.name), printDefinition("field", field)] as const,
  );
  return [
    ["options", options.items.length > 0 ? options : undefined],
    ["fields", build.map(fields)],
  ];
}

/** Reading needs only `:options`. Automigrate works from `:changes`, and reviewers read them. */
function changesOf<Kind extends ObjectKind>(action: DefiningAction<Kind>): Node | undefined {
  const { kind, previous, definition } = action;
  if (!previous || kind === "index") return undefined;
  const [before, after] = [printDefinition(kind, previous), printDefinition(kind, definition)];
  const keys = [...entriesOf(after), ...entriesOf(before)].flatMap(({ key }) =>
    key.kind === "keyword" ? key.name : [],
  );
  const changes = [...new Set(keys)].flatMap((key) => {
    const from = valueAt(before, key) ?? build.keyword("EMPTY");
    const to = valueAt(after, key) ?? build.keyword("EMPTY");
    const change = build.map(Object.entries({ from, to }));
    return printFlat(from) === printFlat(to) ? [] : [[key, change] as const];
  });
  return build.map(changes);
}

function hintOf({ fieldHint, choicesHint }: AnyDefiningAction): Node | undefined {
  if (choicesHint) {
    return build.map([["choices", build.collection("map", choicesHint.flat().map(build.string))]]);
  }
  if (!fieldHint) return undefined;
  const { backfill, using, usingBack, timeZone, copyOf, recreate } = fieldHint;
  return build.map([
    ["backfill", backfill && printExpression(backfill)],
    ["using", using && printExpression(using)],
    ["using-back", usingBack && printExpression(usingBack)],
    ["time-zone", timeZone === undefined ? undefined : build.string(timeZone)],
    ["copy-of", copyOf === undefined ? undefined : nameNode(copyOf)],
    ["recreate", recreate && build.boolean(true)],
  ]);
}
