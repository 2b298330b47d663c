import type { Id } from "./identity";
import { objectsMentioned, queryUse } from "./mentions";
import type { Side } from "./side";

/** What must be there for a query to run, through any views and the bodies of any functions. */
export function neededToRun(side: Side, query: string): Id[] {
  const { views, functions } = side.schema;
  if (functions.size === 0) return [];
  const texts = new Map([
    ...[...views.values()].map((view) => [side.of("view", view.name), view.query] as const),
    ...[...functions.values()].map((one) => [side.of("function", one.name), one.body] as const),
  ]);
  const usedBy = (sql: string): Id[] => [
    ...queryUse(side, sql).relations,
    ...objectsMentioned(side, sql),
  ];
  const found = new Set(usedBy(query));
  for (const id of found) for (const next of usedBy(texts.get(id) ?? "")) found.add(next);
  return [...found];
}
