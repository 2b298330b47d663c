// The checks that need the expanded schema. What passes them, PostgreSQL should accept.
import type { Hints } from "../../schema/hints";
import type { Schema, Table, View } from "../../schema/schema";
import { fieldsOf } from "../../schema/table-parts";
import { isTimeZoneName, offsetsOf, unknownTimeZone } from "../../schema/time-zones";
import type { Finding } from "../finding";
import { checkConstraint } from "./check-constraint";
import { checkValue } from "./check-expression";
import { checkFamily } from "./check-family";
import { checkField } from "./check-field";
import { checkIndex } from "./check-index";
import { checkConstraintTriggerNames, checkMemberNames, checkNames } from "./check-names";
import { checkRoutine, checkSecrets, checkSequence } from "./check-top-level";
import { checkTrigger } from "./check-trigger";
import { checkType } from "./check-type";
import { type Checker, contradiction, report } from "./checker";

const MOST_FIELDS = 1600;

export function checkSchema(schema: Schema, hints: Hints, unread: ReadonlySet<string>): Finding[] {
  const checker: Checker = { schema, unread, findings: [] };
  for (const table of schema.tables.values()) checkTable(checker, table);
  for (const view of schema.views.values()) checkView(checker, view);
  for (const type of schema.types.values()) checkType(checker, type);
  for (const sequence of schema.sequences.values()) checkSequence(checker, sequence);
  for (const routine of schema.functions.values()) checkRoutine(checker, routine);
  for (const { name, options } of schema.servers.values()) {
    checkSecrets(checker, { owner: { kind: "server", name }, option: "options" }, options);
  }
  checkNames(checker);
  checkHints(checker, hints);
  return checker.findings;
}

function checkTable(checker: Checker, table: Table): void {
  const model = table.name;
  const scope = { model, fields: fieldsOf(checker.schema, table) };
  table.fields.forEach((field) => checkField(checker, table, field, scope));
  for (const index of table.indexes) checkIndex(checker, model, index, scope);
  for (const constraint of table.constraints) checkConstraint(checker, table, constraint, scope);
  for (const trigger of table.triggers) checkTrigger(checker, table, trigger, scope);
  checkMemberNames(checker, "field", model, scope.fields);
  checkMemberNames(checker, "constraint", model, table.constraints);
  checkMemberNames(checker, "trigger", model, table.triggers);
  checkConstraintTriggerNames(checker, table);
  checkFamily(checker, table, scope);
  if (scope.fields.length > MOST_FIELDS) {
    report(
      checker,
      { owner: { kind: "model", name: model } },
      "bad-value",
      `A table holds at most ${MOST_FIELDS} fields. Split it.`,
    );
  }
}

function checkView(checker: Checker, view: View): void {
  const scope = { model: view.name, fields: undefined };
  for (const index of view.indexes) checkIndex(checker, view.name, index, scope);
  for (const trigger of view.triggers) checkTrigger(checker, view, trigger, scope);
  checkMemberNames(checker, "trigger", view.name, view.triggers);
  if (view.indexes.length > 0 && !view.materialized) {
    contradiction(
      checker,
      { kind: "model", name: view.name },
      "indexes",
      "Only a materialized view has indexes. Add :materialized true, or remove them.",
    );
  }
}

/** Columns in a hint are left alone: they may be ones that the same migration drops. */
function checkHints(checker: Checker, hints: Hints): void {
  const { schema } = checker;
  for (const { table, field, backfill, using, usingBack, timeZone, recreate } of hints.fields) {
    const owner = { kind: "field", model: table, name: field } as const;
    const type = schema.tables.get(table)?.fields.find(({ name }) => name === field)?.type;
    if (backfill && type)
      checkValue(checker, { owner, option: "migrate" }, backfill, type, "backfill");
    if (timeZone !== undefined && !(isTimeZoneName(timeZone) && offsetsOf(timeZone).length > 0))
      report(checker, { owner, option: "migrate" }, "bad-value", unknownTimeZone(timeZone));
    if (recreate && (using ?? usingBack)) {
      contradiction(
        checker,
        owner,
        "migrate",
        ":recreate drops the values, so there are none to convert. Remove it, or the conversion.",
      );
    }
  }
  for (const { type: name, values } of hints.choices) {
    for (const [, value] of values) {
      const at = { owner: { kind: "type", name }, option: "migrate" } as const;
      checkValue(checker, at, { kind: "string", value }, { kind: "enum", name }, "value");
    }
  }
}
