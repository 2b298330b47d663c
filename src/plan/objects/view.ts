import { sqlPathOf } from "../../schema/names";
import type { View } from "../../schema/schema";
import { quotePath } from "../../schema/sql-quote";
import { trimSql } from "../../schema/sql-tokens";
import type { Change } from "../change";
import { breaksCode } from "../hazards";
import { queryUse } from "../mentions";
import { neededToRun } from "../run-time";
import { findById, type Side } from "../side";
import type { Hazard } from "../statement";
import { trace } from "../writer";
import { withComment } from "./comment";
import { CLEARING, clauses, type DatabaseObject, statement } from "./database-object";
import { indexObjects } from "./table-index";
import { withClause } from "./parameters";
import { memberIds, primaryKeyId, type Relation } from "./relation";
import { triggerObject } from "./trigger";

export function viewObjects(change: Change, side: Side, view: View): DatabaseObject[] {
  const id = side.of("view", view.name);
  const path = sqlPathOf(view);
  const sql = quotePath(path);
  const label = view.materialized ? "MATERIALIZED VIEW" : "VIEW";
  const use = queryUse(side, view.query);
  const relations = use.relations.filter((relation) => relation !== id);
  const traced = trace(side, undefined, (writer) => writer.raw(view.query));

  const dropHazard = (): Hazard =>
    findById(change.after.schema.views, (name) => change.after.of("view", name), id)
      ? breaksCode(
          `The view ${sql} is made anew, without the privileges granted on it.`,
          "Grant them again in a SQL migration.",
        )
      : breaksCode(`Code that reads ${sql} fails.`, "Deploy code that does without it first.");
  const object: DatabaseObject = {
    kind: "view",
    id,
    needs: [...relations, ...traced.objects, ...(use.groups ? relations.map(primaryKeyId) : [])],
    reads: use.columns,
    // `select *` would take a column that is about to go, and a materialized view runs its query.
    follows: [CLEARING, ...(view.materialized ? neededToRun(side, view.query) : [])],
    definition: clauses(label, withClause(view.with), traced.definition, use.definition),
    place: { label, path, namespaces: ["relation", "type"], isQueried: true },
    create: () => [
      statement(
        `${clauses(`CREATE ${label} ${sql}`, withClause(view.with))} AS\n${trimSql(view.query)}`,
        {
          subject: { table: view.name },
        },
      ),
    ],
    drop: (locate) => [
      statement(`DROP ${label} ${quotePath(locate(id))}`, {
        hazards: [dropHazard()],
        subject: { table: view.name },
      }),
    ],
  };
  const relation: Relation = {
    change,
    side,
    id,
    name: view.name,
    label,
    path,
    sql,
    memberId: memberIds(id),
  };
  return [
    ...withComment(object, view.comment),
    ...view.indexes.flatMap((index) => indexObjects(relation, index)),
    ...view.triggers.map((trigger) => triggerObject(relation, trigger)),
  ];
}
