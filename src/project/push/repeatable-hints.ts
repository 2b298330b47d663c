// The hints that would act again if they were applied twice: a `:using`, a `:recreate`, and a
// rename whose old name is in use afterwards, as in a swap.
import { oldModelName } from "../../migrations/diff/renames";
import type { PushedHint } from "../../database/history/pushed-hints";
import type { Subject } from "../../plan/statement";
import { mapExpression } from "../../schema/expression";
import type { ChoicesHint, FieldHint, Hints, Rename } from "../../schema/hints";
import type { Name } from "../../schema/names";
import { sqlNaming } from "../../schema/naming";
import { EMPTY_SCHEMA, type Schema } from "../../schema/schema";
import { renderExpression, typeSql } from "../../schema/sql-text";
import { fieldOf } from "../../schema/table-parts";
import { describeRef, exists } from "../object-ref";

export interface RepeatableHint extends PushedHint {
  /** The part of the hints that it stands for. */
  readonly source: Rename | FieldHint | ChoicesHint["values"][number];
  readonly subject: Subject;
  /** Such as `column book.pages`. */
  readonly label: string;
}

/** `after` is the schema that the hints lead to. */
export function repeatableHints(hints: Hints, after: Schema): RepeatableHint[] {
  return [
    ...hints.renames.flatMap((rename) => ofRename(rename, hints, after)),
    ...hints.fields.flatMap((hint) => ofField(hint, hints, after)),
    ...hints.choices.flatMap((hint) => ofChoices(hint, hints, after)),
  ];
}

/** Either name may have changed since: the new by another rename, the old by removing its hint. */
export function isOnSame(left: PushedHint, right: PushedHint): boolean {
  return left.before === right.before || left.after === right.after;
}

export function isSameHint(left: PushedHint, right: PushedHint): boolean {
  return isOnSame(left, right) && left.effect === right.effect;
}

/** A `:backfill` stays unless its `:recreate` goes, since it only fills what is empty. */
export function withoutRepeatable(hints: Hints, spent: readonly RepeatableHint[]): Hints {
  const sources = new Set(spent.map(({ source }) => source));
  return {
    renames: hints.renames.filter((rename) => !sources.has(rename)),
    fields: hints.fields.flatMap((hint) => {
      if (!sources.has(hint)) return hint;
      const { table, field, backfill } = hint;
      return backfill && !hint.recreate ? { table, field, backfill } : [];
    }),
    choices: hints.choices.map((hint) => ({
      ...hint,
      values: hint.values.filter((pair) => !sources.has(pair)),
    })),
  };
}

function ofRename(rename: Rename, hints: Hints, after: Schema): RepeatableHint[] {
  const { from, to, ...rest } = rename;
  const ref = { ...rest, name: from };
  if (from === to || !exists(after, ref)) return [];
  const old = "table" in ref ? { ...ref, table: oldModelName(hints.renames, ref.table) } : ref;
  return [
    {
      before: `name of ${describeRef(old)}`,
      after: `name of ${describeRef(ref)}`,
      effect: `renamed to ${to}`,
      source: rename,
      subject: "table" in rename ? { table: rename.table, field: to } : { table: to },
      label: describeRef({ ...ref, name: to }),
    },
  ];
}

function ofField(hint: FieldHint, hints: Hints, after: Schema): RepeatableHint[] {
  const { table, field, using, recreate } = hint;
  const model = after.tables.get(table);
  const type = model && fieldOf(after, model, field)?.type;
  if (!type || !(using ?? recreate)) return [];
  const oldField = (name: Name): Name =>
    hints.renames.find((one) => one.kind === "field" && one.table === table && one.to === name)
      ?.from ?? name;
  const byOldNames =
    using &&
    mapExpression(using, (part) =>
      part.kind === "column" ? { ...part, name: oldField(part.name) } : part,
    );
  return [
    {
      before: `values of column ${oldModelName(hints.renames, table)}.${oldField(field)}`,
      after: `values of column ${table}.${field}`,
      effect: byOldNames
        ? `converted using ${renderExpression(byOldNames, sqlNaming(EMPTY_SCHEMA))}`
        : `recreated as ${typeSql(type, after)}`,
      source: hint,
      subject: { table, field },
      label: `column ${table}.${field}`,
    },
  ];
}

function ofChoices({ type, values }: ChoicesHint, hints: Hints, after: Schema): RepeatableHint[] {
  const found = after.types.get(type);
  const choices = found?.kind === "enum" ? found.choices : [];
  const oldType = hints.renames.find(({ kind, to }) => kind === "type" && to === type)?.from;
  return values
    .filter(([from, to]) => from !== to && choices.includes(from))
    .map((pair) => {
      const [from, to] = pair.map((choice) => JSON.stringify(choice));
      return {
        before: `choice ${from} of type ${oldType ?? type}`,
        after: `choice ${from} of type ${type}`,
        effect: `renamed to ${to}`,
        source: pair,
        subject: { table: type },
        label: `type ${type}`,
      };
    });
}
