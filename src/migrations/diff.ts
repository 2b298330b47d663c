import type { Hints } from "../schema/hints";
import { isRelationKind, TOP_LEVEL_KINDS } from "../schema/kinds";
import type { Schema } from "../schema/schema";
import type { Action } from "./action";
import { withSchemaObstacles } from "./automigrate/schema-obstacles";
import { columnActions } from "./diff/columns";
import { memberActions } from "./diff/members";
import { renameActions } from "./diff/renames";
import { changedRelations, topLevelActions } from "./diff/top-level";
import { replay } from "./replay";

/** The kinds that tables depend on, each after those that it may need. */
const SUPPORTS = TOP_LEVEL_KINDS.filter((kind) => !isRelationKind(kind));

/**
 * The actions that lead from one schema to another. The planner does not need them in any order,
 * but Automigrate runs them one by one, so they come in an order in which that works.
 */
export function diff(original: Schema, after: Schema, hints: Hints): Action[] {
  const renames = renameActions(original, hints.renames);
  const before = replay(original, renames).after;
  const tables = changedRelations(before.tables, after.tables, hints);
  const views = changedRelations(before.views, after.views, hints);
  const members = memberActions([...tables, ...views]);
  const columns = columnActions(before, after, tables, hints);
  const tableOptions = topLevelActions("table", before, after, hints);
  const queries = topLevelActions("view", before, after, hints);
  const supports = SUPPORTS.map((kind) => topLevelActions(kind, before, after, hints));

  const actions = [
    ...renames,
    ...members.dropped,
    ...queries.dropped,
    ...columns.dropped,
    ...supports.flatMap(({ created, altered }) => [...created, ...altered]),
    ...tableOptions.altered,
    ...columns.defined,
    ...queries.created,
    ...queries.altered,
    ...members.defined,
    ...supports.toReversed().flatMap(({ dropped }) => dropped),
  ];
  return withSchemaObstacles(actions, before, after);
}
