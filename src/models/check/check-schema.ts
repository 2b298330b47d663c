// The checks that need the expanded schema. What passes them, PostgreSQL should accept.
import type { Hints } from "../../schema/hints";
import {
  type Definitions,
  MEMBER_KINDS,
  type MEMBER_LISTS,
  type MemberKind,
  membersOf,
  objectsOf,
  type Relation,
  type TopLevelKind,
} from "../../schema/kinds";
import type { Schema, Table, View } from "../../schema/schema";
import { fieldsOf } from "../../schema/table-parts";
import { isTimeZoneName, offsetsOf, unknownTimeZone } from "../../schema/time-zones";
import type { Finding } from "../finding";
import { checkConstraint } from "./check-constraint";
import { checkValue, type VisibleColumns } from "./check-expression";
import { checkFamily } from "./check-family";
import { checkField } from "./check-field";
import { checkIndex } from "./check-index";
import { checkConstraintTriggerNames, checkMemberNames, checkNames } from "./check-names";
import { checkRoutine, checkSecrets, checkSequence } from "./check-top-level";
import { checkTrigger } from "./check-trigger";
import { checkType } from "./check-type";
import { type Checker, report } from "./checker";

const MOST_FIELDS = 1600;

/** The check of each top-level kind, in the order in which they run. */
const CHECKS: {
  readonly [Kind in TopLevelKind]: ((checker: Checker, object: Definitions[Kind]) => void) | null;
} = {
  table: checkTable,
  view: checkView,
  type: checkType,
  sequence: checkSequence,
  function: checkRoutine,
  server: (checker, { name, options }) =>
    checkSecrets(checker, { owner: { kind: "server", name }, option: "options" }, options),
  extension: null,
  schema: null,
};

/** Only a kind that views have too is ever given a view. */
type OwnerOf<Kind extends MemberKind> = (typeof MEMBER_LISTS)[Kind] extends keyof View
  ? Relation
  : Table;

const MEMBER_CHECKS: {
  readonly [Kind in MemberKind]: (
    checker: Checker,
    owner: OwnerOf<Kind>,
    member: Definitions[Kind],
    visible: VisibleColumns,
  ) => void;
} = { field: checkField, index: checkIndex, constraint: checkConstraint, trigger: checkTrigger };

export function checkSchema(schema: Schema, hints: Hints, unread: ReadonlySet<string>): Finding[] {
  const checker: Checker = { schema, unread, findings: [] };
  (Object.keys(CHECKS) as TopLevelKind[]).forEach(<Kind extends TopLevelKind>(kind: Kind) => {
    for (const object of objectsOf(schema, kind).values()) CHECKS[kind]?.(checker, object);
  });
  checkNames(checker);
  checkHints(checker, hints);
  return checker.findings;
}

function checkMembers(checker: Checker, relation: Relation, visible: VisibleColumns): void {
  MEMBER_KINDS.forEach(<Kind extends MemberKind>(kind: Kind) => {
    for (const member of membersOf(relation, kind))
      MEMBER_CHECKS[kind](checker, relation as OwnerOf<Kind>, member, visible);
  });
  checkMemberNames(checker, "field", relation.name, visible.fields ?? []);
  for (const kind of MEMBER_KINDS) {
    // An index's name must be unique in its whole schema, which `checkNames` sees to.
    if (kind !== "field" && kind !== "index")
      checkMemberNames(checker, kind, relation.name, membersOf(relation, kind));
  }
}

function checkTable(checker: Checker, table: Table): void {
  const model = table.name;
  const scope = { model, fields: fieldsOf(checker.schema, table) };
  checkMembers(checker, table, scope);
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
  checkMembers(checker, view, { model: view.name, fields: undefined });
  if (view.indexes.length > 0 && !view.materialized) {
    const message = "Only a materialized view has indexes. Add :materialized true, or remove them.";
    const owner = { kind: "model", name: view.name } as const;
    report(checker, { owner, option: "indexes" }, "contradiction", message);
  }
}

/** The columns that a hint reads are not checked: the same migration may drop them. */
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
      const message =
        ":recreate drops the values, so there are none to convert. Remove it, or the conversion.";
      report(checker, { owner, option: "migrate" }, "contradiction", message);
    }
  }
  for (const { type: name, values } of hints.choices) {
    for (const [, value] of values) {
      const at = { owner: { kind: "type", name }, option: "migrate" } as const;
      checkValue(checker, at, { kind: "string", value }, { kind: "enum", name }, "value");
    }
  }
}
