import type { Expression } from "../schema/expression";
import { renderExpression } from "../schema/sql-text";
import type { Change } from "./change";
import type { Id } from "./identity";
import { objectsMentioned, queryUse } from "./mentions";
import type { Side } from "./side";
import { sqlWriter } from "./writer";

/** The objects that a query needs in order to run, through views and function bodies. */
export function neededToRun(side: Side, query: string): Id[] {
  const usedBy = (sql: string): Id[] => [
    ...queryUse(side, sql).relations,
    ...objectsMentioned(side, sql),
  ];
  const found = new Set(usedBy(query));
  if (found.size === 0) return [];
  const { views, functions } = side.schema;
  const texts = new Map([
    ...[...views.values()].map((view) => [side.of("view", view.name), view.query] as const),
    ...[...functions.values()].map((one) => [side.of("function", one.name), one.body] as const),
  ]);
  for (const id of found) for (const next of usedBy(texts.get(id) ?? "")) found.add(next);
  return [...found];
}

export function tablesAmong(ids: readonly Id[]): Id[] {
  return ids.filter((id) => id.startsWith("table "));
}

/** The tables that an expression queries, in a subquery or through a function. */
export function tablesQueriedBy({ before, after }: Change, expression: Expression): Id[] {
  // The expression may name a table that the same migration drops.
  return [after, before].flatMap((side) =>
    tablesAmong(
      neededToRun(side, `select ${renderExpression(expression, sqlWriter(side.schema))}`),
    ),
  );
}
