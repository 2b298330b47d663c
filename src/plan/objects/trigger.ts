import { sqlNameOf } from "../../schema/names";
import type { Trigger } from "../../schema/schema";
import { quoteName, quotePath, quoteText } from "../../schema/sql-quote";
import { functionSql, renderExpression } from "../../schema/sql-text";
import { sqlWriter, trace, type Writer } from "../writer";
import { deferrableClause } from "./constraint-sql";
import { clauses, type DatabaseObject, statement } from "./database-object";
import type { MemberOwner } from "./relation";

export function triggerObject(relation: MemberOwner, trigger: Trigger): DatabaseObject {
  const { side, table } = relation;
  const name = sqlNameOf(trigger);
  const traced = trace(side, table, (writer) => definitionSql(trigger, "", writer));
  const prefix = trigger.constraint ? "CONSTRAINT TRIGGER" : "TRIGGER";
  const subject = { table: relation.name };
  return {
    kind: "trigger",
    // A constraint trigger has a constraint of its name, which a rename would leave behind.
    id: relation.memberId(prefix, clauses(trigger.constraint && name, traced.definition)),
    owner: relation.id,
    needs: [relation.id, ...traced.objects],
    reads: traced.columns,
    definition: traced.definition,
    catalogName: { label: "TRIGGER", path: { name }, namespaces: ["own"], parent: relation },
    create: () => [
      statement(
        `CREATE ${prefix} ${quoteName(name)} ${definitionSql(trigger, relation.sql, sqlWriter(side.schema, table))}`,
        {
          subject,
          letsReadsPass: true,
          locks: table && [{ table: relation.id, mode: "SHARE ROW EXCLUSIVE" }],
        },
      ),
    ],
    drop: (locate) => [
      statement(`DROP TRIGGER ${quoteName(name)} ON ${quotePath(locate(relation.id))}`, {
        subject,
      }),
    ],
  };
}

function definitionSql(trigger: Trigger, relation: string, writer: Writer): string {
  const { fields = [], oldTable, newTable, when, args = [] } = trigger;
  const columns =
    fields.length > 0 && `OF ${fields.map((field) => writer.column(field)).join(", ")}`;
  const events = trigger.events
    .toSorted()
    .map((event) => clauses(event.toUpperCase(), event === "update" && columns));
  return clauses(
    trigger.timing.replace("-", " ").toUpperCase(),
    events.join(" OR "),
    `ON ${relation}`,
    deferrableClause(trigger.deferrable),
    (oldTable ?? newTable) && "REFERENCING",
    oldTable && `OLD TABLE AS ${quoteName(oldTable)}`,
    newTable && `NEW TABLE AS ${quoteName(newTable)}`,
    `FOR EACH ${trigger.forEach === "statement" ? "STATEMENT" : "ROW"}`,
    when && `WHEN (${renderExpression(when, writer)})`,
    `EXECUTE FUNCTION ${functionSql(trigger.execute, writer)}(${args.map(quoteText).join(", ")})`,
  );
}
