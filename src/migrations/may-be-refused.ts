import { baseType, hasCast } from "../schema/casts";
import { isSame } from "../schema/is-same";
import type { Schema, UserType } from "../schema/schema";
import { parentsOf } from "../schema/table-parts";
import type { Action } from "./action";

/**
 * Whether the planner may find an error in a migration that has this action. Its errors concern the
 * hints, casts and partition keys of tables that exist already. In doubt the answer is yes.
 */
export function mayBeRefused(before: Schema, action: Action): boolean {
  // The other actions of its migration cannot be looked up by their new names.
  if (action.verb === "rename") return true;
  if (action.verb === "order-key") return false;
  if (action.kind === "table") return action.verb !== "drop" && before.tables.has(action.name);
  if (action.kind === "type") {
    const old = before.types.get(action.name);
    if (!old || action.verb === "drop") return false;
    // Any change may make the type anew, which converts a partition key of that type.
    if ([...before.tables.values()].some(({ partitionBy }) => partitionBy)) return true;
    return !isSame(narrowedType(old), narrowedType(action.definition));
  }
  const table = before.tables.get(action.model ?? "");
  if (action.kind !== "field" || !table) return false;
  if (table.partitionBy || parentsOf(table).length > 0) return true;
  const old = table.fields.find(({ name }) => name === action.name);
  if (!old || action.verb === "drop") return false;
  const [from, to] = [baseType(old.type, before), baseType(action.definition.type, before)];
  return action.fieldHint !== undefined || !hasCast(from, to);
}

/** A table with several parents may get a column's type from another when any parent changes. */
export function givesSeveralParents(action: Action): boolean {
  if (action.kind !== "table" || !("definition" in action)) return false;
  return parentsOf(action.definition).length > 1;
}

function narrowedType(type: UserType): unknown {
  return type.kind === "domain" && type.type;
}
