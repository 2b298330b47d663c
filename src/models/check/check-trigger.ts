import { partsOf } from "../../schema/expression";
import type { Table, Trigger, View } from "../../schema/schema";
import type { Owner } from "../model-edit";
import { checkCondition, checkFieldNames, type VisibleColumns } from "./check-expression";
import { type Checker, report } from "./checker";
import { keyword } from "./unknown-name";

export function checkTrigger(
  checker: Checker,
  model: Table | View,
  trigger: Trigger,
  visible: VisibleColumns,
): void {
  const owner: Owner = { kind: "trigger", model: model.name, name: trigger.name };
  const { timing, events, when } = trigger;
  const forRows = trigger.forEach === undefined;
  const rule = (isBroken: unknown, option: string, message: string): void => {
    if (isBroken) report(checker, { owner, option }, "contradiction", message);
  };
  const wrongTiming = timingMistake(model, trigger);
  if (wrongTiming) report(checker, { owner, second: true }, "contradiction", wrongTiming);

  checkFieldNames(checker, { owner, option: "fields" }, trigger.fields, visible);
  if (when) checkCondition(checker, { owner, option: "when" }, when, { ...visible, hasRows: true });
  const rows = when
    ? partsOf(when).flatMap((part) => (part.kind === "column" && part.row) || [])
    : [];

  rule(
    events.includes("truncate") && forRows,
    "on",
    "A trigger on :truncate needs :for-each :statement.",
  );
  rule(
    events.includes("truncate") && "query" in model,
    "on",
    "A view cannot be truncated. Remove :truncate.",
  );
  rule(
    trigger.fields && !events.includes("update"),
    "fields",
    ":fields narrows :update. Add that to :on, or remove :fields.",
  );
  rule(
    rows.length > 0 && !forRows,
    "when",
    "A trigger for each statement has no row to look at. Remove :for-each.",
  );
  rule(
    rows.includes("old") && events.includes("insert"),
    "when",
    "An insert has no old row. Give :insert a trigger of its own.",
  );
  rule(
    rows.includes("new") && events.includes("delete"),
    "when",
    "A delete has no new row. Give :delete a trigger of its own.",
  );
  rule(when && timing === "instead-of", "when", "An :instead-of trigger cannot have :when.");
  rule(
    trigger.fields && timing === "instead-of",
    "fields",
    "An :instead-of trigger cannot have :fields.",
  );
  rule(
    !forRows && timing === "instead-of",
    "for-each",
    "An :instead-of trigger runs for each row. Remove :for-each.",
  );
  rule(
    trigger.deferrable && !trigger.constraint,
    "deferrable",
    "Only a trigger with :constraint true can be deferred.",
  );
  rule(
    trigger.constraint && (timing !== "after" || !forRows),
    "constraint",
    "A constraint trigger runs :after, for each row.",
  );

  const canSee = (other: "insert" | "delete"): boolean =>
    timing === "after" &&
    !("query" in model) &&
    !trigger.constraint &&
    !trigger.fields &&
    events.length === 1 &&
    (events[0] === "update" || events[0] === other);
  rule(
    trigger.oldTable && !canSee("delete"),
    "old-table",
    ":old-table needs a table's plain :after trigger on either :update or :delete.",
  );
  rule(
    trigger.newTable && !canSee("insert"),
    "new-table",
    ":new-table needs a table's plain :after trigger on either :update or :insert.",
  );

  const routine = checker.schema.functions.get(trigger.execute);
  const isUnfit =
    routine &&
    (!/^\s*("?pg_catalog"?\.)?"?trigger"?\s*$/i.test(routine.returns ?? "") ||
      routine.args?.trim());
  rule(
    isUnfit,
    "execute",
    `${keyword(trigger.execute)} must have :returns :trigger and no :args to serve a trigger.`,
  );
}

function timingMistake(model: Table | View, { timing, forEach }: Trigger): string | undefined {
  if (!("query" in model))
    return timing === "instead-of"
      ? "Only a view has :instead-of triggers. Use :before or :after."
      : undefined;
  if (model.materialized) return "A materialized view cannot have triggers.";
  return timing !== "instead-of" && !forEach
    ? "A view's trigger is :instead-of, or else :for-each :statement."
    : undefined;
}
