// What migration files call each kind of object.
import { nounOf, type ObjectKind } from "../schema/kinds";

/** The key that holds an object's name in its action. */
export function nameKeyOf(kind: ObjectKind): string {
  return kind === "table" || kind === "view" ? "model-name" : `${kind}-name`;
}

/** Actions that Automigrate cannot apply have this namespace, so that it refuses the file. */
export const BEYOND_BASE = "tablewright/";

export function actionName(verb: string, kind: ObjectKind): string {
  if (verb === "order-key") return verb;
  return `${verb === "create" && kind === "field" ? "add" : verb}-${nounOf(kind)}`;
}
