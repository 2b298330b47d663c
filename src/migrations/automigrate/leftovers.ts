// Follows what Automigrate leaves on a column through a history.
import { isOneOf, NUMBER_TYPES, TEXT_TYPES } from "../../schema/casts";
import { isSerial } from "../../schema/column-type";
import type { Rename } from "../../schema/hints";
import { isSame } from "../../schema/is-same";
import { columnsWithLeftovers, withField } from "../../schema/leftovers";
import type { Field, Leftovers, Schema } from "../../schema/schema";
import { ownedSequenceType } from "../../schema/sequences";
import { ownsSequence } from "../../schema/table-parts";
import type { DefiningAction } from "../action";
import { applyRenames } from "../apply-renames";

type Step = Pick<DefiningAction<"field">, "written" | "changesNull">;

/** The new field, with the leftovers that it has after replacing `old`. */
export function withLeftovers(old: Field | undefined, now: Field, step: Step = {}): Field {
  const isBase = step.written === "by-automigrate" || step.written === "for-automigrate";
  if (!old?.leftovers && !now.leftovers && !(isBase && (old ?? now.comment?.includes("''"))))
    return now;
  const follow = (earlier: Leftovers = {}, isRunByIt: boolean): Leftovers => {
    const left = remaining(now, isRunByIt ? { ...earlier, ...leftBy(old, now) } : earlier);
    return step.changesNull ? { ...left, notNull: undefined } : left;
  };
  const possible = follow(old?.leftovers?.possible, isBase);
  const built = follow(old?.leftovers?.built, step.written === "by-automigrate");
  if (isSame(possible, {})) return now.leftovers ? { ...now, leftovers: undefined } : now;
  return { ...now, leftovers: { ...old?.leftovers, possible, built } };
}

/** Automigrate alters only the options that differ, and puts a comment between quotes unescaped. */
function leftBy(old: Field | undefined, now: Field): Leftovers {
  const wasSerial = old !== undefined && isSerial(old.type);
  const comment = now.comment === old?.comment ? undefined : unescaped(now.comment);
  return {
    ...(wasSerial && takesNumbers(now) && { sequence: ownedSequenceType(old), numbers: true }),
    ...((wasSerial || old?.primaryKey) && { notNull: true }),
    ...(comment !== undefined && { comment }),
  };
}

/** A lone apostrophe would have made Automigrate fail, so it did not write such a comment. */
function unescaped(comment = ""): string | undefined {
  const isEscaped = comment.includes("''") && !comment.replaceAll("''", "").includes("'");
  return isEscaped ? comment.replaceAll("''", "'") : undefined;
}

/** A leftover ends once the field declares that option itself. */
function remaining(now: Field, left: Leftovers): Leftovers {
  const sequence = ownsSequence(now) || now.generated ? undefined : left.sequence;
  const keepsComment = left.comment === unescaped(now.comment);
  return {
    sequence,
    numbers: sequence && !now.default && takesNumbers(now) ? left.numbers : undefined,
    notNull: now.notNull || now.primaryKey || ownsSequence(now) ? undefined : left.notNull,
    comment: keepsComment ? left.comment : undefined,
  };
}

/** Whether PostgreSQL can keep `nextval` as the default of such a column. */
function takesNumbers({ type }: Field): boolean {
  return type.array === undefined && isOneOf(type, [...NUMBER_TYPES, ...TEXT_TYPES]);
}

/** The models' schema with the leftovers that it would have as the history's next step. */
export function withLeftoversOf(
  migrated: Schema,
  schema: Schema,
  renames: readonly Rename[] = [],
): Schema {
  if (columnsWithLeftovers(migrated).length === 0) return schema;
  const tables = new Map(schema.tables);
  for (const { table, field } of columnsWithLeftovers(applyRenames(migrated, renames))) {
    const successor = tables.get(table.name);
    const now = successor?.fields.find(({ name }) => name === field.name);
    if (successor && now) tables.set(table.name, withField(successor, withLeftovers(field, now)));
  }
  return { ...schema, tables };
}
