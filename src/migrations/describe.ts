import { isMemberKind } from "../schema/kinds";
import { cutName } from "../schema/names";
import type { Action } from "./action";
import { actionName } from "./action-names";

/** Leaves room for the number and the ending within the 255 bytes of a file name. */
const LONGEST_TITLE = 160;

/** An action in words, as Automigrate lists it: `add column title to book`. */
export function describeAction(action: Action): string {
  const { verb, kind, name, model } = action;
  if (verb === "order-key") return `order primary key of ${name}`;
  const what = actionName(verb, kind).replace("-", " ");
  const subject = action.verb === "rename" ? `${action.from} to ${name}` : name;
  if (!isMemberKind(kind)) return `${what} ${subject}`;
  const preposition =
    kind === "field" ? { create: "to", alter: "in", rename: "in", drop: "from" }[verb] : "on";
  return `${what} ${subject} ${preposition} ${model}`;
}

/** The name of a generated migration, without its number. */
export function migrationTitle(actions: readonly Action[]): string {
  const words = actions[0] ? describeAction(actions[0]) : "";
  // File systems differ on how they store accents, so a name that must match keeps to ASCII.
  const title = cutName(`auto ${words}`.replace(/[^a-z0-9]+/g, "_"), LONGEST_TITLE).replace(
    /_$/,
    "",
  );
  return actions.length > 1 ? `${title}_etc` : title;
}
