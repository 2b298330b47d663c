import { sqlNameOf, sqlPathOf } from "../../schema/names";
import type { View } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import { isNameToken, normalizeSql, sqlTokens, trimSql } from "../../schema/sql-tokens";
import type { Change } from "../change";
import { breaksCode } from "../hazards";
import type { Id } from "../identity";
import { queryUse } from "../mentions";
import { neededToRun, tablesAmong } from "../run-time";
import { findById, type Side } from "../side";
import { trace } from "../writer";
import { withComment } from "./comment";
import { CLEARING, clauses, type DatabaseObject, statement } from "./database-object";
import { memberObjects } from "./members";
import { withClause } from "./parameters";
import { memberIds, type MemberOwner, primaryKeyId } from "./relation";
import { lockView, replaceSql, takeDownView } from "./view-replacement";

export function viewObjects(change: Change, side: Side, view: View): DatabaseObject[] {
  const id = side.of("view", view.name);
  const path = sqlPathOf(view);
  const sql = quotePath(path);
  const label = view.materialized ? "MATERIALIZED VIEW" : "VIEW";
  const use = queryUse(side, view.query);
  const relations = use.relations.filter((relation) => relation !== id);
  const traced = trace(side, undefined, (writer) => writer.raw(view.query));

  const viewIn = (one: Side): View | undefined => findById(one, "view", id);
  const [old, later] = [viewIn(change.before), viewIn(change.after)];
  const isReplaceable = [old, later].every(
    (one) => one && !one.materialized && quotePath(sqlPathOf(one)) === sql,
  );
  const needed = view.materialized ? neededToRun(side, view.query) : [];
  const subject = { table: view.name };
  const definitionSql = (verb: string): string =>
    `${clauses(`${verb} ${label} ${sql}`, withClause(view.with))} AS\n${trimSql(view.query)}`;
  const hazards = later
    ? []
    : [breaksCode(`Code that reads ${sql} fails.`, "Deploy code that does without it first.")];
  const object: DatabaseObject = {
    kind: "view",
    id,
    needs: [...relations, ...traced.objects, ...(use.groups ? relations.map(primaryKeyId) : [])],
    reads: use.columns,
    // `select *` would take a column that is about to go, and a materialized view runs its query.
    follows: [CLEARING, ...needed],
    definition: clauses(label, withClause(view.with), traced.definition, use.definition),
    catalogName: { label, path, namespaces: ["relation", "type"], isQueried: true },
    options: optionsOf(view),
    renamedColumns: () => renamedColumns(change, view, use.columns),
    create: () => [
      isReplaceable
        ? statement(replaceSql(sql, definitionSql("CREATE OR REPLACE")), { subject })
        : statement(definitionSql("CREATE"), { subject, queries: tablesAmong(needed) }),
    ],
    drop: (locate) => [statement(`DROP ${label} ${quotePath(locate(id))}`, { hazards, subject })],
    ...(isReplaceable && {
      makeWay: (isInTheWay) => [{ ...(isInTheWay ? takeDownView(sql) : lockView(sql)), subject }],
    }),
  };
  const relation: MemberOwner = {
    change,
    side,
    id,
    name: view.name,
    label,
    path,
    sql,
    memberId: memberIds(id),
  };
  return [...withComment(object, view.comment), ...memberObjects(relation, view)];
}

function optionsOf(view: View): string[] {
  const checks = / check option$/.test(normalizeSql(view.query));
  return [...Object.keys(view.with ?? {}), ...(checks ? ["check_option"] : [])];
}

/** A view takes a column's new name through a star, or where its query no longer has the old one. */
function renamedColumns(
  { before, after }: Change,
  view: View,
  columns: readonly Id[],
): Record<string, string> {
  const words = sqlTokens(view.query)
    .filter(isNameToken)
    .map(({ value }) => value);
  const pairs = columns.flatMap((id) => {
    const [old, column] = [before.columns.get(id), after.columns.get(id)];
    const [from, to] = [old && sqlNameOf(old.field), column && sqlNameOf(column.field)];
    return from && to && from !== to && !words.includes(from) ? [[from, to] as const] : [];
  });
  return Object.fromEntries(pairs);
}
