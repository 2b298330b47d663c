import type { CreateTrigStmt } from "libpg-query";
import type { Name, Named } from "../../../schema/names";
import type { Trigger } from "../../../schema/schema";
import { isWord, textOf, tokenTree } from "../../../schema/sql-names/nodes";
import type { TriggerRow } from "../catalog/rows";
import { namesIn, parseStatement } from "../expressions/syntax";
import { type BuildContext, complete } from "./context";
import type { DbRelation } from "./names";

/** The bits of `pg_trigger.tgtype`. */
const BITS = { before: 2, insert: 4, delete: 8, update: 16, truncate: 32, "instead-of": 64 };

export function buildTrigger(
  row: TriggerRow,
  named: Named,
  relation: DbRelation,
  context: BuildContext,
): Trigger {
  const node = parseStatement(context.parser, row.definition);
  const statement: CreateTrigStmt = node && "CreateTrigStmt" in node ? node.CreateTrigStmt : {};
  const { timing = 0, events = 0, transitionRels = [], deferrable, initdeferred } = statement;
  const { columns } = relation;
  const transition = (isNew: boolean): string | undefined =>
    transitionRels
      .flatMap((one) => ("TriggerTransition" in one ? [one.TriggerTransition] : []))
      .find((one) => (one.isNew ?? false) === isNew)?.name;
  return complete<Trigger>({
    ...named,
    timing: (["before", "instead-of"] as const).find((word) => timing & BITS[word]) ?? "after",
    events: (["insert", "update", "delete", "truncate"] as const).filter(
      (word) => events & BITS[word],
    ),
    fields:
      statement.columns &&
      namesIn(statement.columns).map((name) => columns.get(name)?.named.name ?? name),
    execute: context.names.routines.get(row.routine)?.name ?? foreignRoutine(row, context),
    args: statement.args && namesIn(statement.args),
    forEach: statement.row ? undefined : "statement",
    when:
      statement.whenClause &&
      context.expression(conditionOf(row.definition), { columns, rows: true }),
    oldTable: transition(false),
    newTable: transition(true),
    constraint: statement.isconstraint || undefined,
    deferrable: initdeferred ? "deferred" : deferrable ? "immediate" : undefined,
  });
}

/** A function of PostgreSQL's own, or of an extension. */
function foreignRoutine(
  { routineSchema, routineName }: TriggerRow,
  { catalog }: BuildContext,
): Name {
  const isFound = routineSchema === "pg_catalog" || routineSchema === catalog.defaultSchema;
  return isFound ? routineName : `${routineSchema}.${routineName}`;
}

function conditionOf(definition: string): string {
  const pieces = tokenTree(definition);
  const index = pieces.findIndex((piece) => isWord(piece, "when")) + 1;
  return textOf(definition, pieces.slice(index, index + 1));
}
