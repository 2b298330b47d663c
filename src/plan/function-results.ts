// Indexes and generated columns store a function's results, and PostgreSQL does not update them
// when the function gets a new body. So they are rebuilt.
import type { Routine } from "../schema/schema";
import { normalizeSql } from "../schema/sql-tokens";
import type { Change } from "./change";
import type { Id } from "./identity";
import { objectsMentioned } from "./mentions";

/** The id of a function's results, which an index or a generated column lists in `reads`. */
export function resultsOf(routine: Id): Id {
  return `results of ${routine}`;
}

/** What decides a function's results. Other languages may give meaning to layout and case. */
function behaviourOf({ args = "", language, body, strict, set = {} }: Routine): string {
  const text = language === "sql" || language === "plpgsql" ? normalizeSql(body) : body;
  return JSON.stringify([normalizeSql(args), language, text, strict, Object.entries(set).sort()]);
}

/** The functions that stay, and may return something else: by a new body, or by calling one. */
export function changedFunctions({ before, after }: Change): Set<Id> {
  const changed = new Set<Id>();
  if (before.schema.functions === after.schema.functions) return changed;
  const later = new Map(
    [...after.schema.functions.values()].map((one) => [after.of("function", one.name), one]),
  );
  const staying = [...before.schema.functions.values()].flatMap((old) => {
    const id = before.of("function", old.name);
    const routine = later.get(id);
    const hasResults = old.returns !== undefined && !/trigger$/.test(normalizeSql(old.returns));
    return routine && hasResults ? { id, old, routine } : [];
  });
  for (const { id, old, routine } of staying) {
    if (old !== routine && behaviourOf(old) !== behaviourOf(routine)) changed.add(id);
  }
  if (changed.size === 0) return changed;
  const calls = new Map(staying.map(({ id, old }) => [id, objectsMentioned(before, old.body)]));
  for (const callee of changed) {
    for (const { id } of staying) if (calls.get(id)?.includes(callee)) changed.add(id);
  }
  return changed;
}
